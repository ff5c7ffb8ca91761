package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A stand-in for the repository keeps the builds short.
func smallRepository(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"go.mod":                   "module stand.in\nrequire other.in v1.0.0\nreplace other.in => ./other\n",
		"cmd/alphagame/main.go":    "package main\nimport _ \"other.in\"\nvar version string\nfunc main() { print(version) }\n",
		"other/go.mod":             "module other.in\n",
		"other/other.go":           "package other\n",
		"other/COPYING":            "their terms",
		"python/pyproject.toml":    "version = \"0.2.0.dev0\"\ndescription = \"d\"\nrequires-python = \">=3.10\"\ndependencies = [\"a>=1\", \"b\"]\n",
		"python/alphagame/game.py": "pass",
		"LICENSE":                  "our terms",
	} {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestArchiveHoldsAStampedProgramAndItsLicences(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the archive for Windows is a zip")
	}
	smallRepository(t)
	targets := []string{runtime.GOOS + "/" + runtime.GOARCH}
	if err := release("v1.2.3", "dist", targets); err != nil {
		t.Fatal(err)
	}
	folder := "alphagame_v1.2.3_" + runtime.GOOS + "_" + runtime.GOARCH
	data := must(os.ReadFile("dist/" + folder + ".tar.gz"))
	if sums := string(must(os.ReadFile("dist/SHA256SUMS"))); !strings.HasPrefix(sums, fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(data), folder)) {
		t.Errorf("the checksums are %s", sums)
	}
	archive := tar.NewReader(must(gzip.NewReader(bytes.NewReader(data))))
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		name := filepath.Join("dist", strings.TrimPrefix(header.Name, folder))
		if err := os.WriteFile(name, must(io.ReadAll(archive)), header.FileInfo().Mode()); err != nil {
			t.Fatal(err)
		}
	}
	if printed := must(exec.Command("dist/alphagame").CombinedOutput()); string(printed) != "v1.2.3" {
		t.Errorf("the program's version is %q", printed)
	}
	texts := string(must(os.ReadFile("dist/LICENSE"))) + string(must(os.ReadFile("dist/THIRD_PARTY_NOTICES.txt")))
	for _, want := range []string{"our terms", "The Go Authors", "other.in@v1.0.0: COPYING\n\ntheir terms"} {
		if !strings.Contains(texts, want) {
			t.Errorf("the licences lack %q", want)
		}
	}

	if err := os.Remove("other/COPYING"); err != nil {
		t.Fatal(err)
	}
	if err := release("v1.2.3", "dist", targets); err == nil || !strings.Contains(err.Error(), "other.in@v1.0.0 has no licence") {
		t.Errorf("without a licence: %v", err)
	}
}

func TestWheelHoldsThePackageAndTheProgram(t *testing.T) {
	smallRepository(t)
	binary := file{name: "alphagame", data: []byte("abc"), executable: true}
	for version, want := range map[string]string{"v1.2.3": "1.2.3", "v1.2.3-rc.1": "1.2.3rc1", "v1.2.3-4-gaa34fc3": "0.2.0.dev0+v1.2.3.4.gaa34fc3"} {
		wheel := must(target{"darwin", "arm64"}.wheel(version, binary, file{name: "NOTICES"}))
		if wheel.name != "alphagame-"+want+"-py3-none-macosx_12_0_arm64.whl" {
			t.Errorf("the wheel of %s is %s", version, wheel.name)
		}
		archive := must(zip.NewReader(bytes.NewReader(wheel.data), int64(len(wheel.data))))
		for name, part := range map[string]string{
			"alphagame/game.py":                         "pass",
			"alphagame-" + want + ".dist-info/METADATA": "Requires-Dist: a>=1\nRequires-Dist: b\n",
			"alphagame-" + want + ".dist-info/RECORD":   "alphagame/bin/alphagame,sha256=ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0,3\n",
		} {
			if text := string(must(fs.ReadFile(archive, name))); !strings.Contains(text, part) {
				t.Errorf("%s lacks %q:\n%s", name, part, text)
			}
		}
	}
}

func TestZipReadsBack(t *testing.T) {
	data := must(packZip("top.zip", "top/", []file{{name: "docs/a.md", data: []byte("text")}})).data
	archive := must(zip.NewReader(bytes.NewReader(data), int64(len(data))))
	if text := must(fs.ReadFile(archive, "top/docs/a.md")); string(text) != "text" {
		t.Errorf("got %q", text)
	}
}

func TestVersionMustSuitAFileName(t *testing.T) {
	for _, version := range []string{"v1 beta", "../v1", "-w"} {
		if _, err := chooseVersion(version); err == nil {
			t.Errorf("%q was accepted", version)
		}
	}
}
