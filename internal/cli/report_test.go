package cli

import (
	"bytes"
	"encoding/json"
	"html"
	"html/template"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/testkit/testenv"
)

// view is what testdata/report/probe.html sees of one page in one theme.
type view struct {
	Page, Theme                            string
	Paper, Contrast                        float64 // the background's luminance, and the least ratio of any text to it
	Overflow, Height, Figures              int
	Tags, Links, Clipped, Cells, Lettering []string
}

func TestReportInABrowser(t *testing.T) {
	chromium, folder := testenv.Chromium(t), t.TempDir()
	pages := map[string]string{}
	for _, game := range []string{"games/pair", "report/labels", "report/large"} {
		name := filepath.Base(game)
		out := filepath.Join(folder, name+".html")
		if output, err := exec.Command("alphagame", "report", "testdata/"+game+".game", "--out", out).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		if pages[name] = string(contentsOf(t, out)); len(pages[name]) > 300<<10 {
			t.Errorf("%s has %d bytes", name, len(pages[name]))
		}
	}
	views := lookAt(t, chromium, pages)
	if len(views) != 2*len(pages) {
		t.Fatalf("saw %d views", len(views))
	}
	for _, v := range views {
		t.Run(v.Page+"_"+v.Theme, v.check)
	}
	t.Run("print", func(t *testing.T) {
		printed := filepath.Join(folder, "pair.pdf")
		browse(t, chromium, filepath.Join(folder, "pair.html"), "--print-to-pdf="+printed)
		if sheets := bytes.Count(contentsOf(t, printed), []byte("/Type /Page\n")); sheets < 2 || sheets > 6 {
			t.Errorf("printed on %d sheets", sheets)
		}
	})
}

func (v view) check(t *testing.T) {
	if dark := v.Paper < 0.1; dark != (v.Theme == "dark") || v.Contrast < 4.5 {
		t.Errorf("the background has luminance %g, and the least contrast is %g", v.Paper, v.Contrast)
	}
	if v.Overflow > 0 || v.Height > 10_000 {
		t.Errorf("the page is %d pixels too wide, and %d high", v.Overflow, v.Height)
	}
	if v.Figures < 2 || len(v.Clipped) > 0 {
		t.Errorf("%d figures show, with %q cut off", v.Figures, v.Clipped)
	}
	if len(v.Links) > 0 || slices.ContainsFunc(v.Tags, func(tag string) bool { return tag == "b" || tag == "script" }) {
		t.Errorf("the page links to %q, and has the elements %q", v.Links, v.Tags)
	}
	if v.Page != "labels" {
		return
	}
	for _, label := range []string{"<b>R&D</b>", "</svg>", "東京", "=1+1"} {
		if !slices.Contains(v.Cells, label) || !slices.Contains(v.Lettering, label) {
			t.Errorf("%s is not text in both a table and a figure", label)
		}
	}
}

func lookAt(t *testing.T, chromium string, pages map[string]string) (views []view) {
	var probe bytes.Buffer
	if err := template.Must(template.ParseFiles("testdata/report/probe.html")).Execute(&probe, pages); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "probe.html")
	if err := os.WriteFile(path, probe.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	_, seen, _ := strings.Cut(browse(t, chromium, path, "--dump-dom"), `<pre id="seen">`)
	seen, _, _ = strings.Cut(seen, "</pre>")
	if err := json.Unmarshal([]byte(html.UnescapeString(seen)), &views); err != nil {
		t.Fatalf("the probe wrote %q: %v", seen, err)
	}
	return views
}

func browse(t *testing.T, chromium, path, action string) string {
	args := strings.Fields("--headless --disable-gpu --disable-quic --no-first-run " +
		"--disable-background-networking --disable-component-update --disable-sync")
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	command := exec.CommandContext(t.Context(), chromium, append(args, "--user-data-dir="+t.TempDir(), action, address.String())...)
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, &complaints)
	}
	return string(output)
}

func contentsOf(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
