package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
)

// packed is the date of every file in an archive, so that a release can be rebuilt byte for byte.
var packed = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

type file struct {
	name       string
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func (f file) writeTo(w io.Writer) error {
	_, err := w.Write(f.data)
	return err
}

func (f file) save(folder string) error {
	return atomicfile.Write(filepath.Join(folder, f.name), f.writeTo)
}

func packTar(folder string, files []file) (file, error) {
	var buffer bytes.Buffer
	compressed := gzip.NewWriter(&buffer)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		header := &tar.Header{Name: folder + "/" + f.name, Mode: int64(f.mode()), Size: int64(len(f.data)), ModTime: packed}
		if err := errors.Join(archive.WriteHeader(header), f.writeTo(archive)); err != nil {
			return file{}, err
		}
	}
	err := errors.Join(archive.Close(), compressed.Close())
	return file{name: folder + ".tar.gz", data: buffer.Bytes()}, err
}

func packZip(name, prefix string, files []file) (file, error) {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, f := range files {
		header := &zip.FileHeader{Name: prefix + f.name, Method: zip.Deflate, Modified: packed}
		header.SetMode(f.mode())
		w, err := archive.CreateHeader(header)
		if err == nil {
			err = f.writeTo(w)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := archive.Close()
	return file{name: name, data: buffer.Bytes()}, err
}
