package kernel

import (
	"lotka/internal/jupyter"
	"lotka/kernel/internal/wire"
)

const language = jupyter.Name

type kernelInfoReply struct {
	status
	ProtocolVersion       string           `json:"protocol_version"`
	Implementation        string           `json:"implementation"`
	ImplementationVersion string           `json:"implementation_version"`
	Language              jupyter.Language `json:"language_info"`
	Banner                string           `json:"banner"`
	Debugger              bool             `json:"debugger"`
	HelpLinks             [0]string        `json:"help_links"`
	SupportedFeatures     [0]string        `json:"supported_features"`
}

func kernelInfo(version string) kernelInfoReply {
	return kernelInfoReply{
		status:                statusOK,
		ProtocolVersion:       wire.Version,
		Implementation:        language,
		ImplementationVersion: version,
		Banner:                "Lotka " + version + ", for population ecology. Type help() for the commands.",
		Language:              jupyter.LanguageInfo(version),
	}
}
