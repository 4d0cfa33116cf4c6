package worker

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nuid"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/internal/store"
)

// Questions come on core NATS, which has no back-pressure. These limits keep a flood of them from taking the memory
// and the processors that planning needs.
const (
	waitingQuestions, waitingBytes = 1024, 8 << 20
	// longestWait is about when an asker gives up, and longestAnswer bounds the work on one question.
	longestWait, longestAnswer = 5 * time.Second, 20 * time.Second
)

// askQueue shares the questions out among the workers.
const askQueue = "planners"

// responder answers questions about calls.
type responder struct {
	*Worker
	calls   *callCache
	waiting chan question
	bytes   atomic.Int64
}

type question struct {
	*nats.Msg
	call string
	came time.Time
}

func newResponder(w *Worker) *responder {
	return &responder{Worker: w, calls: newCallCache(w.store), waiting: make(chan question, waitingQuestions)}
}

// listen subscribes to questions, and returns the loop that answers them until the context ends.
func (r *responder) listen() (func(context.Context), error) {
	sub, err := r.nc.QueueSubscribe(r.config.Subjects.Ask("*"), askQueue, r.admit)
	if err != nil {
		return nil, err
	}
	if err := sub.SetPendingLimits(16*waitingQuestions, waitingBytes); err != nil {
		return nil, err
	}
	return func(ctx context.Context) {
		var answerers sync.WaitGroup
		for range max(1, runtime.GOMAXPROCS(0)/2) {
			answerers.Go(func() { r.run(ctx) })
		}
		answerers.Wait()
		_ = sub.Unsubscribe() // it fails only on a closed connection
		for len(r.waiting) > 0 {
			r.decline(<-r.waiting, messages.CodeBusy, "this worker is stopping; ask again")
		}
	}, nil
}

// isInbox keeps an asker from using the worker's rights: NATS does not check a reply subject, so it could name a
// results subject. _R_ is how the server marks a reply to another account.
func (r *responder) isInbox(subject string) bool {
	return (strings.HasPrefix(subject, "_INBOX") || strings.HasPrefix(subject, "_R_.")) &&
		!strings.HasPrefix(subject, r.config.Subjects.Prefix()+".")
}

func (r *responder) admit(msg *nats.Msg) {
	if !r.isInbox(msg.Reply) {
		r.metrics.question(questionIgnored)
		return
	}
	q := question{Msg: msg, came: time.Now()}
	_, key, err := r.config.Subjects.Parse(msg.Subject)
	if q.call = key.Call; err != nil {
		r.decline(q, messages.CodeWrongSubject, err.Error())
		return
	}
	if r.bytes.Add(int64(len(msg.Data))) <= waitingBytes {
		select {
		case r.waiting <- q:
			return
		default:
		}
	}
	r.bytes.Add(-int64(len(msg.Data)))
	r.decline(q, messages.CodeBusy, "too many questions are waiting; ask again in a moment")
}

func (r *responder) run(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case q := <-r.waiting:
			r.bytes.Add(-int64(len(q.Data)))
			r.handle(ctx, q)
		}
	}
}

func (r *responder) handle(ctx context.Context, q question) {
	if time.Since(q.came) > longestWait {
		r.decline(q, messages.CodeBusy, "the question waited too long behind others; ask again in a moment")
		return
	}
	answering, cancel := context.WithTimeout(ctx, longestAnswer)
	defer cancel()
	answer, err := r.answer(answering, q)
	switch problems, isRefusal := errors.AsType[messages.Problems](err); {
	case err == nil:
		r.reply(q, answer)
	case isRefusal:
		r.reply(q, messages.Answer{Problems: problems})
	case ctx.Err() != nil:
		r.decline(q, messages.CodeBusy, "this worker is stopping; ask again")
	case answering.Err() != nil:
		r.decline(q, messages.CodeTooLarge, fmt.Sprintf("the offer took over %v; ask for fewer containers at a time", longestAnswer))
	default:
		r.log.Error().Err(err).Str("call", q.call).Msg("could not answer a question")
		r.decline(q, messages.CodeSolverFailed, "the offer failed, which is a fault of slotplan: "+err.Error())
	}
}

func (r *responder) answer(ctx context.Context, q question) (answer messages.Answer, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	asked, err := messages.DecodeQuestion(q.Data)
	if err != nil {
		return answer, err
	}
	call, err := r.calls.get(ctx, q.call)
	if err != nil {
		return answer, messages.Problems{{Code: messages.CodeUnavailable, Message: "reading the call's results: " + err.Error()}}
	}
	answer, err = call.Answer(ctx, asked)
	for i := range answer.Changes {
		// Two askers may be offered the same change, and each must be able to tell whether its own was taken.
		answer.Changes[i].Change.ID = "offer-" + nuid.Next()
	}
	return answer, err
}

func (r *responder) decline(q question, code, message string) {
	r.reply(q, messages.Answer{Problems: []messages.Problem{{Code: code, Message: message}}})
}

func (r *responder) reply(q question, answer messages.Answer) {
	encoding := messages.EncodingOf(q.Data)
	body, err := messages.Encode(&answer, encoding)
	if err == nil {
		err = r.nc.PublishMsg(&nats.Msg{Subject: q.Reply, Header: nats.Header{store.ContentType: {encoding.ContentType()}}, Data: body})
	}
	switch {
	case errors.Is(err, nats.ErrMaxPayload) && len(answer.Problems) == 0:
		r.decline(q, messages.CodeTooLarge, "the answer is larger than the server's max_payload; ask about fewer containers at a time")
	case err != nil:
		r.log.Debug().Err(err).Str("call", q.call).Msg("could not send an answer")
	default:
		r.metrics.question(outcomeOf(&answer))
	}
}

// questionOutcome is what became of a question.
type questionOutcome string

const (
	questionAnswered questionOutcome = "answered"
	questionBusy     questionOutcome = "busy"
	questionRefused  questionOutcome = "refused"
	// questionIgnored had no inbox to reply to.
	questionIgnored questionOutcome = "ignored"
)

func outcomeOf(answer *messages.Answer) questionOutcome {
	switch {
	case len(answer.Problems) == 0:
		return questionAnswered
	case answer.Problems[0].Code == messages.CodeBusy:
		return questionBusy
	default:
		return questionRefused
	}
}

func (m *metrics) question(outcome questionOutcome) {
	m.questions.WithLabelValues(string(outcome)).Inc()
}
