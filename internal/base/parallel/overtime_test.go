package parallel

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"
)

func TestExtensionCountsFromTheDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), -time.Hour)
	defer cancel()
	for extra, wantEnded := range map[time.Duration]bool{time.Minute: true, 2 * time.Hour: false} {
		extended, stop := Extend(ctx, extra)
		if ended := extended.Err() != nil; ended != wantEnded {
			t.Errorf("extended by %v, ended is %v", extra, ended)
		}
		stop()
	}
}

func TestExtensionEndsAfterCancellation(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	extended, stop := Extend(ctx, time.Millisecond)
	defer stop()
	if extended.Err() != nil {
		t.Error("it ended first")
	}
	cancel()
	<-extended.Done()
}

func TestUntilGivesUpOnEndlessWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if got, err := Until(ctx, func() int { return 7 }); got != 7 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	got, err := Until(ctx, func() int {
		cancel()
		<-t.Context().Done()
		return 7
	})
	if got != 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestUntilPassesOnAPanic(t *testing.T) {
	err := Catch(func() error {
		_, err := Until(t.Context(), func() int { panic("a slip") })
		return err
	})
	if err == nil || !strings.HasPrefix(err.Error(), "a slip") {
		t.Errorf("got %v", err)
	}
}
