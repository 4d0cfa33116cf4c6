package embedded

import (
	"fmt"

	"github.com/rs/zerolog"
)

// serverLog passes the NATS server's log to ours. A fatal line becomes Start's error instead of ending the process.
type serverLog struct {
	log   zerolog.Logger
	fatal chan error
}

func (l *serverLog) Noticef(format string, v ...any) { l.write(l.log.Debug(), format, v) }
func (l *serverLog) Warnf(format string, v ...any)   { l.write(l.log.Warn(), format, v) }
func (l *serverLog) Errorf(format string, v ...any)  { l.write(l.log.Error(), format, v) }

// Debugf and Tracef drop their lines, which can hold credentials and message bodies.
func (*serverLog) Debugf(string, ...any) {}
func (*serverLog) Tracef(string, ...any) {}

func (l *serverLog) Fatalf(format string, v ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
		l.Errorf(format, v...)
	}
}

func (*serverLog) write(event *zerolog.Event, format string, v []any) {
	event.Str("from", "nats-server").Msgf(format, v...)
}
