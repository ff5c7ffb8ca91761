package plugins

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// longestHandshake leaves room for a certificate, which go-plugin allows in the line.
const longestHandshake = 4 << 10

// certificateField is where a plugin that serves TLS puts its certificate in the line, counting from 0.
const certificateField = 5

// firstLine hands the first line of standard output to found, and the rest to rest.
type firstLine struct {
	found func(line string)
	rest  io.Writer
	line  []byte
	done  bool
}

func (f *firstLine) Write(data []byte) (int, error) {
	if f.done {
		return f.rest.Write(data)
	}
	start, after, ended := bytes.Cut(data, []byte("\n"))
	f.line = append(f.line, start...)
	if ended || len(f.line) > longestHandshake {
		f.done = true
		f.found(strings.TrimSpace(string(f.line)))
		_, _ = f.rest.Write(after)
	}
	return len(data), nil
}

var handshakePattern = regexp.MustCompile(`^\d+\|(\d+)\|`)

// checkHandshake words the faults for which go-plugin misleads or, given a certificate, panics.
func checkHandshake(line string) error {
	match := handshakePattern.FindStringSubmatch(line)
	if match == nil {
		return errors.New("printed " + strconv.Quote(shorten(line, 80)) +
			" before its handshake; a solver must print nothing on standard output until it is serving")
	}
	if match[1] != strconv.Itoa(protocolVersion) {
		return fmt.Errorf("speaks version %s of the protocol, and this alphagame speaks version %d", match[1], protocolVersion)
	}
	if fields := strings.Split(line, "|"); len(fields) > certificateField && fields[certificateField] != "" {
		return errors.New("offered a TLS certificate in its handshake; a solver must serve without TLS, and leave the sixth field empty")
	}
	return nil
}
