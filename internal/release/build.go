package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const program = "./cmd/alphagame"

type target struct{ system, processor string }

// products builds the program, and returns its archive and its wheel.
func (t target) products(version string) ([]file, error) {
	binary, err := t.build(version)
	if err != nil {
		return nil, err
	}
	notices, err := t.notices()
	if err != nil {
		return nil, err
	}
	archive, err := t.archive(version, binary, notices)
	if err != nil {
		return nil, err
	}
	wheel, err := t.wheel(version, binary, notices)
	return []file{archive, wheel}, err
}

// archive packs the program with its licences and manual.
func (t target) archive(version string, binary, notices file) (file, error) {
	documents, err := readMatching(os.DirFS("."), "LICENSE", "README.md", "docs/*.md", "docs/*.svg", "docs/editors/*.*")
	if err != nil {
		return file{}, err
	}
	folder := strings.Join([]string{"alphagame", version, t.system, t.processor}, "_")
	files := append([]file{binary, notices}, documents...)
	if t.system == "windows" {
		return packZip(folder+".zip", folder+"/", files)
	}
	return packTar(folder, files)
}

func (t target) build(version string) (binary file, err error) {
	scratch, err := os.MkdirTemp("", "alphagame-release")
	if err != nil {
		return binary, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	binary = file{name: "alphagame", executable: true}
	if t.system == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(scratch, binary.name)
	if _, err := t.goTool("build", "-trimpath", "-ldflags=-s -w -X main.version="+version, "-o", path, program); err != nil {
		return binary, err
	}
	binary.data, err = os.ReadFile(path)
	return binary, err
}

// goTool runs go for the target's oldest processors, whatever the builder's own settings.
func (t target) goTool(arguments ...string) (string, error) {
	return output([]string{"CGO_ENABLED=0", "GOOS=" + t.system, "GOARCH=" + t.processor, "GOAMD64=v1", "GOARM64=v8.0"}, "go", arguments...)
}

// output runs a program with some more environment, and lets its complaints through.
func output(environment []string, name string, arguments ...string) (string, error) {
	command := exec.Command(name, arguments...)
	command.Env, command.Stderr = append(os.Environ(), environment...), os.Stderr
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, arguments[0], err)
	}
	return strings.TrimSpace(string(text)), nil
}

func readMatching(folder fs.FS, patterns ...string) (files []file, err error) {
	for _, pattern := range patterns {
		names, err := fs.Glob(folder, pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if info, err := fs.Stat(folder, name); err == nil && info.IsDir() {
				continue
			}
			data, err := fs.ReadFile(folder, name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{name: name, data: data})
		}
	}
	return files, nil
}
