package input

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// Real data packs about five to one, and a decompression bomb a thousand to one. The ratio is
// watched as the file unpacks, so a bomb is refused after freeBytes whatever its size.
const (
	freeBytes   = 64 << 20
	maxRatio    = 100
	maxUnpacked = 16 << 30
)

// CheckUnpacked refuses data that grows too much when it is unpacked, past some free bytes.
func CheckUnpacked(packed, unpacked, free int64) error {
	switch {
	case unpacked > maxUnpacked:
		return fmt.Errorf("it unpacks to more than the limit of %d GiB", maxUnpacked>>30)
	case unpacked > free && unpacked/maxRatio > packed:
		return fmt.Errorf("it unpacks to more than %d MiB and %d times its size, which is the limit", free>>20, maxRatio)
	}
	return nil
}

type countingReader struct {
	reader io.Reader
	count  int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.reader.Read(p)
	c.count += int64(n)
	return n, err
}

type gunzipper struct{ packed, unpacked countingReader }

// openGzip first unpacks the file to nowhere, for as long as it grows like a bomb. That is far
// quicker than parsing it up to the limit, and takes no memory.
func openGzip(packed io.ReadSeeker) (io.Reader, error) {
	const step = 1 << 20
	trial, err := gunzip(packed)
	for err == nil && trial.unpacked.count/maxRatio >= trial.packed.count-step/maxRatio {
		_, err = io.CopyN(io.Discard, trial, step)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return gunzip(packed)
}

func gunzip(packed io.ReadSeeker) (*gunzipper, error) {
	if _, err := packed.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	g := &gunzipper{packed: countingReader{reader: packed}}
	unpacked, err := gzip.NewReader(&g.packed)
	if err != nil {
		return nil, damaged(err)
	}
	g.unpacked.reader = unpacked
	return g, nil
}

func (g *gunzipper) Read(p []byte) (int, error) {
	if err := CheckUnpacked(g.packed.count, g.unpacked.count, freeBytes); err != nil {
		return 0, fmt.Errorf("%w; if the file is sound, unpack it first", err)
	}
	n, err := g.unpacked.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(cause error) error {
	return fmt.Errorf("the gzip data is damaged or cut short (%s)", cause.Error())
}
