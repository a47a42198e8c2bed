//go:build unix

package notebook

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

const mathsPage = `$\bar{N} = \hat{x} + \dot{y}$

´´´lotka
model predation
  dN/dt = r*N*(1 - N/K) - a*N*P/(1 + h*N)
  dP/dt = e*a*N*P/(1 + h*N) - m*P
  r = 1; K = 2; a = 1; h = 1; e = 0.5; m = 0.25; N(0) = 1; P(0) = 0.5
end
explore(predation(K=[2, 5]), to=20)
´´´`

// geometry loads that page in a frame and posts what is wrong with it, so that a browser needs no driver.
const geometry = `<!doctype html><iframe src="page" width="900" height="1500"></iframe><script>
onload = async () => {
	const page = frames[0].document, faults = [], box = e => e.getBoundingClientRect(), middle = e => box(e).left + box(e).width/2;
	const check = (holds, fault) => holds || faults.push(fault);
	await page.fonts.ready;
	check([...page.fonts].some(f => f.status == "loaded"), "the maths font did not load");
	const fractions = page.querySelectorAll("mfrac"), accents = page.querySelectorAll("mover");
	check(fractions.length == 5 && accents.length == 3, "formulas are missing");
	for (const f of fractions) {
		const [above, below] = f.children, whole = box(f.closest("mtd"));
		check(box(above).bottom <= box(below).top, f.textContent + " overprints itself");
		for (const symbol of f.querySelectorAll("mi, mn")) check(box(symbol).left >= whole.left && box(symbol).right <= whole.right, f.textContent + " leaves its cell");
		for (const part of f.children) check(Math.abs(middle(part) - middle(f)) < 2, f.textContent + " is not centred");
	}
	for (const a of accents) {
		const rise = (box(a.firstChild).top - box(a).top)/parseFloat(frames[0].getComputedStyle(a).fontSize);
		check(rise > 0 && rise < 0.4, "the accent of " + a.textContent + " rises by " + rise + " em");
	}
	for (let i = 0; i < 600 && !page.querySelector("[data-state=ready]"); i++) await new Promise(go => setTimeout(go, 50));
	const slider = page.querySelector("input[type=range]"), figure = page.querySelector("img"), before = figure.src;
	slider.value = slider.max;
	slider.dispatchEvent(new Event("input"));
	check(figure.src != before, "the slider does not change the figure");
	fetch("faults", {method: "POST", body: JSON.stringify(faults)});
};
</script>`

// firefoxOffline keeps a new profile from calling home.
const firefoxOffline = `user_pref("network.dns.disabled", true);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
`

func TestMathsAndSlidersInEachEngine(t *testing.T) {
	page := wholePage(t, run(t, mathsPage))
	for engine, command := range map[string]func(*testing.T) []string{
		"Chromium": func(t *testing.T) []string {
			command := []string{findChromium(t), "--headless", "--remote-debugging-port=0", "--user-data-dir=" + scratch(t),
				"--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"}
			if os.Geteuid() == 0 {
				command = append(command, "--no-sandbox") // it will not start as root with one
			}
			return command
		},
		"Firefox": func(t *testing.T) []string {
			profile := scratch(t)
			if err := os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxOffline), 0o600); err != nil {
				t.Fatal(err)
			}
			return []string{findProgram(t, "firefox-esr", "firefox"), "--headless", "--no-remote", "--profile", profile}
		},
		"WebKit": func(t *testing.T) []string {
			browsers, _ := filepath.Glob("/usr/lib/*/webkit2gtk-4.*/MiniBrowser")
			return []string{findProgram(t, "xvfb-run"), "--auto-servernum", findProgram(t, append([]string{"MiniBrowser"}, browsers...)...)}
		},
	} {
		t.Run(engine, func(t *testing.T) {
			for _, fault := range faultsIn(t, command(t), page) {
				t.Error(fault)
			}
		})
	}
}

// scratch is like TempDir, but a browser that is still ending may go on writing there.
func scratch(t *testing.T) string {
	dir, err := os.MkdirTemp("", "browser") //nolint:usetesting // see above
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func faultsIn(t *testing.T, command []string, page string) []string {
	posted := make(chan []string, 1)
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, geometry) })
	routes.HandleFunc("GET /page", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, page) })
	routes.HandleFunc("POST /faults", func(_ http.ResponseWriter, r *http.Request) {
		faults := []string{"the report cannot be read"}
		_ = json.NewDecoder(r.Body).Decode(&faults)
		posted <- faults
	})
	server := httptest.NewServer(routes)
	defer server.Close()

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	browser := exec.CommandContext(ctx, command[0], append(command[1:], server.URL)...)
	browser.Env = append(os.Environ(), "HOME="+scratch(t))
	browser.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // so that its helpers end with it
	browser.Cancel = func() error { return syscall.Kill(-browser.Process.Pid, syscall.SIGTERM) }
	if err := browser.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { cancel(); _ = browser.Wait() }()
	select {
	case faults := <-posted:
		return faults
	case <-ctx.Done():
		return []string{"the browser did not report"}
	}
}
