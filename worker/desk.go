package worker

import (
	"slices"
	"sync"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/internal/store"
)

// maxRemembered bounds the memory of answered inputs. Forgetting costs only a read.
const maxRemembered = 4096

// desk holds the deliveries of the locations in hand. One lane works on a location; its further wake-ups lie here and
// take no slot, so a burst for one location does not hold up the others.
type desk struct {
	mu   sync.Mutex
	held map[messages.Key][]store.Delivery
	// answered is the last input known to have a stored result, for the locations seen lately.
	answered map[messages.Key]store.Mark
	// Every input after the sequence since, up to and including until, has come here and is held or acknowledged.
	// The run is long where a worker is alone, as in `slotplan serve`, and spares it the reading of a job that it has.
	since, until uint64
}

// filing is what became of a delivery.
type filing int

const (
	// filedAside is a delivery that was acknowledged, or that lies with its location's lane.
	filedAside filing = iota
	// filedNew needs a lane.
	filedNew
	// filedFirst needs a lane, and is known to be the first input of its location with no result.
	filedFirst
)

func newDesk() *desk {
	return &desk{held: map[messages.Key][]store.Delivery{}, answered: map[messages.Key]store.Mark{}}
}

// file acknowledges a delivery or holds it. Every input up to the floor is acknowledged.
func (d *desk) file(key messages.Key, delivery store.Delivery, floor uint64) filing {
	d.mu.Lock()
	defer d.mu.Unlock()
	if delivery.Seq > d.until+1 {
		d.since = delivery.Seq - 1
	}
	unbroken := delivery.Seq > d.until && d.since <= floor
	d.until = max(d.until, delivery.Seq)
	if d.answered[key].Reaches(delivery.Mark) {
		delivery.Ack()
		return filedAside
	}
	delivery.Input = nil // thousands may lie here
	held, inHand := d.held[key]
	d.held[key] = append(held, delivery)
	switch {
	case inHand:
		return filedAside
	case unbroken:
		return filedFirst
	}
	return filedNew
}

// startsOver reports whether a first delivery is of a sequence that has been passed, which shows a new consumer.
func (d *desk) startsOver(delivery store.Delivery) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if delivery.Count > 1 || delivery.Seq > d.until {
		return false
	}
	d.since, d.until = 0, 0
	return true
}

// settle acknowledges what a stored result reaches. It is the only way in which a held delivery is acknowledged.
// Anchored says that the answered input has been seen in the stream, so that its sequence can be trusted alone.
func (d *desk) settle(key messages.Key, answered store.Mark, anchored bool) {
	if answered.Seq == 0 {
		return
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.answered) >= maxRemembered {
		clear(d.answered)
	}
	d.answered[key] = answered
	d.held[key] = slices.DeleteFunc(d.held[key], func(delivery store.Delivery) bool {
		reached := answered.Reaches(delivery.Mark) || anchored && delivery.Seq <= answered.Seq
		if reached {
			delivery.Ack()
		}
		return reached
	})
}

// earliest returns the held delivery that is first in the stream, with the highest count of deliveries among all held.
func (d *desk) earliest(key messages.Key) (first store.Delivery, ok bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	var count uint64
	for i, delivery := range d.held[key] {
		if i == 0 || delivery.Seq < first.Seq {
			first = delivery
		}
		count = max(count, delivery.Count)
	}
	first.Count = count
	return first, count > 0
}

// release ends the location's lane if nothing is held for it, and reports whether it did.
func (d *desk) release(key messages.Key) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.held[key]) > 0 {
		return false
	}
	delete(d.held, key)
	return true
}

// handBack ends the location's lane, and lets any worker have its deliveries after the delay.
func (d *desk) handBack(key messages.Key, delay time.Duration) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, delivery := range d.held[key] {
		delivery.HandBack(delay)
	}
	d.since = d.until
	delete(d.held, key)
}

func (d *desk) all() []store.Delivery {
	d.mu.Lock()
	defer d.mu.Unlock()
	var all []store.Delivery
	for _, held := range d.held {
		all = append(all, held...)
	}
	return all
}

// forget drops what is known about results, for when the results stream may have gone back.
func (d *desk) forget() {
	d.mu.Lock()
	defer d.mu.Unlock()
	clear(d.answered)
	d.since = d.until
}
