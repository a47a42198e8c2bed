package jupyter

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
)

func TestAnInterruptDoesNotWaitForAFigure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		drawn := make(chan []byte)
		defer close(drawn)
		_, err := unlessInterrupted(ctx, func() ([]byte, error) { interrupt(); return <-drawn, nil })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("gives %v", err)
		}
	})
}
