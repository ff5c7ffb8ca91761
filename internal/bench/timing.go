package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// patience is the time after which no further run of the same work begins.
const patience = 8 * time.Second

// best returns the least time in seconds of some runs. Whatever else the machine does can only add to a time.
func best(runs int, work func() error) (float64, error) {
	least := math.Inf(1)
	for began := time.Now(); runs > 0 && time.Since(began) < patience; runs-- {
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		least = min(least, time.Since(start).Seconds())
	}
	return least, nil
}

func (l *lab) command(ctx context.Context, line []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, line[0], line[1:]...)
	cmd.Dir, cmd.WaitDelay = l.folder, time.Second
	return cmd
}

// start starts a command, and returns a function that waits for what it prints.
func start(cmd *exec.Cmd) (wait func() ([]byte, error), err error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	return func() ([]byte, error) {
		if err := cmd.Wait(); err != nil {
			return nil, fmt.Errorf("%s %s: %w\n%s", filepath.Base(cmd.Path), strings.Join(cmd.Args[1:], " "), err, &stderr)
		}
		return stdout.Bytes(), nil
	}, cmd.Start()
}

func output(cmd *exec.Cmd) ([]byte, error) {
	wait, err := start(cmd)
	if err != nil {
		return nil, err
	}
	return wait()
}

// time returns the best time of a whole command, and what it printed.
func (l *lab) time(ctx context.Context, runs int, line []string) (seconds float64, printed []byte, err error) {
	seconds, err = best(runs, func() (err error) {
		printed, err = output(l.command(ctx, line))
		return err
	})
	return seconds, printed, err
}

// timeOurs times an alphagame command.
func (l *lab) timeOurs(ctx context.Context, args ...string) (seconds float64, printed []byte, err error) {
	line, err := l.alphagame(ctx, args...)
	if err != nil {
		return 0, nil, err
	}
	return l.time(ctx, l.runs, line)
}

// askOurs times an alphagame command with --json, and decodes its answer.
func (l *lab) askOurs(ctx context.Context, answer any, args ...string) (seconds float64, err error) {
	seconds, printed, err := l.timeOurs(ctx, append(args, "--json")...)
	if err != nil {
		return 0, err
	}
	return seconds, json.Unmarshal(printed, answer)
}

// askPeer times a peer's script, and decodes the JSON that it printed last.
func (l *lab) askPeer(ctx context.Context, runs int, answer any, script string, args ...string) (seconds float64, err error) {
	line, err := l.peer(ctx, script, args...)
	if err != nil {
		return 0, err
	}
	seconds, printed, err := l.time(ctx, runs, line)
	if err != nil {
		return 0, err
	}
	printed = bytes.TrimSpace(printed)
	return seconds, json.Unmarshal(printed[bytes.LastIndexByte(printed, '\n')+1:], answer)
}

// agree checks that two vectors differ by no more than a tolerance anywhere.
func agree(peer string, ours, theirs []float64, tolerance float64) error {
	if len(ours) != len(theirs) {
		return fmt.Errorf("we have %d numbers, and %s has %d", len(ours), peer, len(theirs))
	}
	for k := range ours {
		if !(math.Abs(ours[k]-theirs[k]) <= tolerance) {
			return fmt.Errorf("entry %d is %v for us, and %v for %s", k, ours[k], theirs[k], peer)
		}
	}
	return nil
}
