package jupyter

// Name is that of the kernel and of its language.
const Name = "lotka"

// borrowedMode highlights cells, since front ends use only the modes that they already have.
// Julia's is the nearest: # comments, blocks that close with end, and x' as an operator.
const borrowedMode = "julia"

// Language is the language_info of a kernel's reply, which a front end copies into the notebook.
type Language struct {
	CodeMirrorMode string `json:"codemirror_mode"`
	FileExtension  string `json:"file_extension"`
	MIMEType       string `json:"mimetype"`
	Name           string `json:"name"`
	PygmentsLexer  string `json:"pygments_lexer"`
	Version        string `json:"version,omitempty"`
}

// LanguageInfo describes Lotka. A file that is to be the same from every release gives no version.
func LanguageInfo(version string) Language {
	return Language{
		CodeMirrorMode: borrowedMode,
		FileExtension:  "." + Name,
		MIMEType:       "text/x-" + Name,
		Name:           Name,
		PygmentsLexer:  borrowedMode,
		Version:        version,
	}
}
