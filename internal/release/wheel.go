package main

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
)

// platforms are the wheels' tags. The program is static, so any Linux will do; Go itself needs macOS 12.
var platforms = map[target][]string{
	{"linux", "amd64"}:   {"manylinux2014_x86_64", "musllinux_1_1_x86_64"},
	{"linux", "arm64"}:   {"manylinux2014_aarch64", "musllinux_1_1_aarch64"},
	{"darwin", "amd64"}:  {"macosx_12_0_x86_64"},
	{"darwin", "arm64"}:  {"macosx_12_0_arm64"},
	{"windows", "amd64"}: {"win_amd64"},
	{"windows", "arm64"}: {"win_arm64"},
}

// wheel packs the Python package with the program inside it.
func (t target) wheel(version string, binary, notices file) (file, error) {
	if platforms[t] == nil {
		return file{}, fmt.Errorf("no platform tag of a wheel is known for %s/%s", t.system, t.processor)
	}
	project, err := readProject()
	if err != nil {
		return file{}, err
	}
	files, err := readMatching(os.DirFS("python"), "alphagame/*.py", "alphagame/*.pyi", "alphagame/py.typed")
	if err != nil {
		return file{}, err
	}
	licence, err := os.ReadFile("LICENSE")
	if err != nil {
		return file{}, err
	}
	version = pythonVersion(version, project.version)
	metadata := fmt.Sprintf("Metadata-Version: 2.1\nName: alphagame\nVersion: %s\nSummary: %s\nRequires-Python: %s\n",
		version, project.description, project.python)
	for _, dependency := range project.dependencies {
		metadata += "Requires-Dist: " + dependency + "\n"
	}
	tags := "Wheel-Version: 1.0\nGenerator: alphagame\nRoot-Is-Purelib: false\n"
	for _, platform := range platforms[t] {
		tags += "Tag: py3-none-" + platform + "\n"
	}
	info := "alphagame-" + version + ".dist-info/"
	binary.name, notices.name = "alphagame/bin/"+binary.name, info+notices.name
	files = append(files, binary, notices, file{name: info + "LICENSE", data: licence},
		file{name: info + "METADATA", data: []byte(metadata)}, file{name: info + "WHEEL", data: []byte(tags)})
	record := file{name: info + "RECORD"}
	for _, f := range files {
		digest := sha256.Sum256(f.data)
		record.data = fmt.Appendf(record.data, "%s,sha256=%s,%d\n", f.name, base64.RawURLEncoding.EncodeToString(digest[:]), len(f.data))
	}
	record.data = fmt.Appendf(record.data, "%s,,\n", record.name)
	name := fmt.Sprintf("alphagame-%s-py3-none-%s.whl", version, strings.Join(platforms[t], "."))
	return packZip(name, "", append(files, record))
}

// project is what a wheel takes from pyproject.toml.
type project struct {
	version, description, python string
	dependencies                 []string
}

// readProject takes each value from its one line, where TOML's strings and lists are also JSON's.
func readProject() (p project, err error) {
	const path = "python/pyproject.toml"
	text, err := os.ReadFile(path)
	if err != nil {
		return p, err
	}
	fields := map[string]any{"version": &p.version, "description": &p.description, "requires-python": &p.python, "dependencies": &p.dependencies}
	for key, field := range fields {
		_, rest, _ := strings.Cut("\n"+string(text), "\n"+key+" = ")
		value, _, _ := strings.Cut(rest, "\n")
		if err := json.Unmarshal([]byte(value), field); err != nil {
			return p, fmt.Errorf("%s must give %s on one line: %w", path, key, err)
		}
	}
	return p, nil
}

var (
	tagged    = regexp.MustCompile(`^v?(\d+(?:\.\d+)*)(?:-(rc)\.?(\d+))?$`)
	separator = regexp.MustCompile(`[^a-z0-9]+`)
)

// pythonVersion writes a version as PEP 440 asks. One that is no release becomes a local label of the package's own.
func pythonVersion(version, own string) string {
	if parts := tagged.FindStringSubmatch(version); parts != nil {
		return strings.Join(parts[1:], "")
	}
	return own + "+" + strings.Trim(separator.ReplaceAllString(strings.ToLower(version), "."), ".")
}
