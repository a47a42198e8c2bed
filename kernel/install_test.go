package kernel

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lotka/kernel/internal/sockettest"
)

func installedProgram(t *testing.T, dir string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
	sockettest.Must(t, err)
	var spec struct{ Argv []string }
	sockettest.Must(t, json.Unmarshal(data, &spec))
	return spec.Argv[0]
}

func TestInstallObeysThePrefixThenTheEnvironment(t *testing.T) {
	root := t.TempDir()
	t.Chdir(root)
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(root, "data"))
	for prefix, want := range map[string]string{"": "data/kernels/lotka", "env": "env/share/jupyter/kernels/lotka"} {
		dir, err := Install(prefix)
		sockettest.Must(t, err)
		if dir != filepath.Join(root, want) {
			t.Errorf("the prefix %q gives %s", prefix, dir)
		}
		if program := installedProgram(t, dir); !filepath.IsAbs(program) {
			t.Errorf("the program is %s", program)
		}
	}
}

func TestInstallingAgainMendsTheLogos(t *testing.T) {
	prefix := t.TempDir()
	dir, err := Install(prefix)
	sockettest.Must(t, err)
	sockettest.Must(t, os.WriteFile(filepath.Join(dir, "logo-32x32.png"), nil, 0o600))
	_, err = Install(prefix)
	sockettest.Must(t, err)
	read := func(name string) []byte {
		data, err := os.ReadFile(filepath.Join(dir, name))
		sockettest.Must(t, err)
		return data
	}
	for name, size := range map[string]int{"logo-32x32.png": 32, "logo-64x64.png": 64} {
		if picture, err := png.DecodeConfig(bytes.NewReader(read(name))); err != nil || picture.Width != size || picture.Height != size {
			t.Errorf("%s is %d by %d, %v", name, picture.Width, picture.Height, err)
		}
	}
	var root struct{ XMLName xml.Name }
	if err := xml.Unmarshal(read("logo-svg.svg"), &root); err != nil || root.XMLName.Local != "svg" {
		t.Errorf("logo-svg.svg holds %v, %v", root.XMLName, err)
	}
}

func TestTheUsersFolderOnEachSystem(t *testing.T) {
	for _, name := range []string{"HOME", "USERPROFILE"} {
		t.Setenv(name, "home")
	}
	t.Setenv("JUPYTER_DATA_DIR", "")
	for _, test := range []struct{ system, xdg, appData, want string }{
		{"linux", "", "app", "home/.local/share/jupyter"},
		{"linux", "xdg", "app", "xdg/jupyter"},
		{"darwin", "xdg", "app", "home/Library/Jupyter"},
		{"windows", "xdg", "app", "app/jupyter"},
		{"windows", "xdg", "", "home/.jupyter/data"},
	} {
		t.Setenv("XDG_DATA_HOME", test.xdg)
		t.Setenv("APPDATA", test.appData)
		if got, err := userDataDir(test.system); err != nil || filepath.ToSlash(got) != test.want {
			t.Errorf("%+v gives %s, %v", test, got, err)
		}
	}
}

func TestOnlyATemporaryProgramIsCopied(t *testing.T) {
	for folder, temporary := range map[string]bool{
		"go-build123/b001/exe":                        true,
		"cache/ab/" + strings.Repeat("ab", 32) + "-d": true,
		"go-builds/bin":                               false,
	} {
		dir, program := t.TempDir(), filepath.Join(t.TempDir(), folder, "lotka")
		sockettest.Must(t, os.MkdirAll(filepath.Dir(program), 0o700))
		sockettest.Must(t, os.WriteFile(program, []byte("the program"), 0o700))
		sockettest.Must(t, writeSpec(dir, program))
		installed := installedProgram(t, dir)
		if content, _ := os.ReadFile(installed); (installed != program) != temporary || string(content) != "the program" {
			t.Errorf("%s is installed as %s, holding %q", program, installed, content)
		}
	}
}
