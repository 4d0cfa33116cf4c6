package messages

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
)

// Amendment is a container's id and those of its fields that are to be set; see [Container] for each. An absent field
// stays as it is. False, an empty list and an empty object are values like any other.
type Amendment struct {
	ID string `json:"id"`
	// ISOType also sets length, height and PalletWide, where it differs and those are absent here.
	ISOType     *string    `json:"iso_type,omitempty"`
	LengthFt    *int       `json:"length_ft,omitempty" wire:"positive"`
	HeightM     *Metres    `json:"height_m,omitempty" wire:"positive"`
	WeightKg    *Kilograms `json:"weight_kg,omitempty"`
	POD         *string    `json:"pod,omitempty"`
	Reefer      *bool      `json:"reefer,omitempty"`
	Priority    *int       `json:"priority,omitempty" wire:"positive"`
	Hold        *bool      `json:"hold,omitempty"`
	Fixed       *Position  `json:"fixed,omitempty"`
	Planned     *Position  `json:"planned,omitempty"`
	IMDG        []string   `json:"imdg,omitzero"`
	Stow        *Stow      `json:"stow,omitempty"`
	PalletWide  *bool      `json:"pallet_wide,omitempty"`
	TopOnly     *bool      `json:"top_only,omitempty"`
	Over        *Over      `json:"over,omitempty"`
	YardMinutes *int       `json:"yard_minutes,omitempty"`
	Meta        Meta       `json:"meta,omitzero"`
	// Clear names optional fields to remove, before the others are set. Null does not remove a field, because many
	// encoders write it for all that they were not given.
	Clear []string `json:"clear,omitempty"`
}

var clearers = map[string]func(*Container){
	"iso_type":     func(c *Container) { c.ISOType = "" },
	"reefer":       func(c *Container) { c.Reefer = false },
	"priority":     func(c *Container) { c.Priority = 0 },
	"hold":         func(c *Container) { c.Hold = false },
	"planned":      func(c *Container) { c.Planned = nil },
	"imdg":         func(c *Container) { c.IMDG = nil },
	"stow":         func(c *Container) { c.Stow = "" },
	"pallet_wide":  func(c *Container) { c.PalletWide = nil },
	"top_only":     func(c *Container) { c.TopOnly = false },
	"over":         func(c *Container) { c.Over = Over{} },
	"yard_minutes": func(c *Container) { c.YardMinutes = nil },
	"meta":         func(c *Container) { c.Meta = nil },
}

var clearable = slices.Sorted(maps.Keys(clearers))

func checkAmendment(s scope, a Amendment) {
	s.id("id", a.ID)
	eachOneOf(s, "clear", a.Clear, clearable...)
}

// Amendment states the fields that the container has, as a row of a change's load list.
func (c Container) Amendment() Amendment {
	c = c.clone()
	return Amendment{
		ID: c.ID, ISOType: given(c.ISOType), LengthFt: given(c.LengthFt), HeightM: given(c.HeightM), WeightKg: &c.WeightKg,
		POD: &c.POD, Reefer: given(c.Reefer), Priority: given(c.Priority), Hold: given(c.Hold), Fixed: c.Fixed,
		Planned: c.Planned, IMDG: c.IMDG, Stow: given(c.Stow), PalletWide: c.PalletWide, TopOnly: given(c.TopOnly),
		Over: given(c.Over), YardMinutes: c.YardMinutes, Meta: c.Meta,
	}
}

func given[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}

func (a *Amendment) applyTo(c *Container) {
	for _, name := range a.Clear {
		clearers[name](c)
	}
	if a.ISOType != nil && *a.ISOType != "" && *a.ISOType != c.ISOType {
		c.LengthFt, c.HeightM, c.PalletWide = 0, 0, nil
	}
	set(&c.ISOType, a.ISOType)
	set(&c.LengthFt, a.LengthFt)
	set(&c.HeightM, a.HeightM)
	set(&c.WeightKg, a.WeightKg)
	set(&c.POD, a.POD)
	set(&c.Reefer, a.Reefer)
	set(&c.Priority, a.Priority)
	set(&c.Hold, a.Hold)
	set(&c.Stow, a.Stow)
	set(&c.TopOnly, a.TopOnly)
	set(&c.Over, a.Over)
	setList(&c.IMDG, a.IMDG)
	c.Planned = cmp.Or(clonePointer(a.Planned), c.Planned)
	c.PalletWide = cmp.Or(clonePointer(a.PalletWide), c.PalletWide)
	c.YardMinutes = cmp.Or(clonePointer(a.YardMinutes), c.YardMinutes)
	if a.Meta != nil {
		c.Meta = maps.Clone(a.Meta)
	} else if a.Hold != nil || slices.Contains(a.Clear, "hold") {
		// The hold is the sender's from now on, and no rescue may lift it.
		delete(c.Meta, MetaWaits)
		delete(c.Meta, MetaBoundFor)
	}
}

func set[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

func setList[T any](field *[]T, values []T) {
	if values != nil {
		*field = slices.Clone(values)
	}
}

// repeats reports whether adding this container says nothing new about one that is there. That one may have been
// planned or loaded since it was first added.
func (c Container) repeats(there Container) bool {
	if c.Fixed == nil {
		there.Fixed = nil
	}
	plain := func(c Container) Container {
		c = c.clone()
		c.normalize(scope{problems: new(Problems)})
		c.Planned, c.Priority, c.PalletWide = nil, max(c.Priority, 1), given(c.IsPalletWide())
		slices.Sort(c.IMDG)
		return c
	}
	return reflect.DeepEqual(plain(c), plain(there))
}
