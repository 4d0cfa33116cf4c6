// Package messages is the one public model of slotplan: the [Job] and [Change] that go in, the [Result] that comes
// out, their limits, their two encodings and the subjects that they travel on.
package messages
