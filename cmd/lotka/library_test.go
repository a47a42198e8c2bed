package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// fenced gives the first block of the language in a page.
func fenced(t *testing.T, page []byte, language string) string {
	t.Helper()
	match := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$").FindSubmatch(page)
	if match == nil {
		t.Fatalf("the page has no %s block", language)
	}
	return string(match[1])
}

// TestAnotherModuleBuildsOnTheLibrary follows docs/library.md to the letter, without the network.
func TestAnotherModuleBuildsOnTheLibrary(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../docs/library.md")
	if err != nil {
		t.Fatal(err)
	}
	clone, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte(fenced(t, page, "go")), 0o666); err != nil {
		t.Fatal(err)
	}
	var printed strings.Builder
	for line := range strings.Lines(fenced(t, page, "sh")) {
		words := strings.Fields(line)
		for i := range words {
			words[i] = strings.Replace(words[i], "../lotka", clone, 1)
		}
		var complaints strings.Builder
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir, command.Stdout, command.Stderr = folder, &printed, &complaints
		command.Env = append(command.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off")
		if err := command.Run(); err != nil {
			t.Fatalf("%s%v\n%s", line, err, &complaints)
		}
	}
	if want := fenced(t, page, "text"); printed.String() != want {
		t.Errorf("the program printed\n%swant\n%s", &printed, want)
	}
	if svg, err := os.ReadFile(filepath.Join(folder, "diagram.svg")); !strings.Contains(string(svg), "<svg") {
		t.Errorf("no diagram was drawn: %v", err)
	}
}

// TestANewCommandIsOneFile adds the command and the transcript of docs/architecture.md, without touching the tree.
func TestANewCommandIsOneFile(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("it builds the binary anew, so only CI runs it")
	}
	t.Parallel()
	page, err := os.ReadFile("../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	place, _ := filepath.Abs("../../ecology/script/internal/commands/doubling.go")
	folder := t.TempDir()
	source, overlay := filepath.Join(folder, "doubling.go"), filepath.Join(folder, "overlay.json")
	replacements, _ := json.Marshal(map[string]map[string]string{"Replace": {place: source}})
	if err := errors.Join(os.WriteFile(source, []byte(fenced(t, page, "go")), 0o666), os.WriteFile(overlay, replacements, 0o666)); err != nil {
		t.Fatal(err)
	}
	out, _ := exec.CommandContext(t.Context(), "go", "run", "-buildvcs=false", "-overlay", overlay, ".", "eval", "-e", "doubling(0.1)", "-e", fenced(t, page, "text")).CombinedOutput()
	for _, want := range []string{"It doubles every 6.931 units", "Confirmed: exp", "-e:2:10: r must be positive"} {
		if !strings.Contains(string(out), want) {
			t.Errorf("%s is not in\n%s", want, out)
		}
	}
}
