package messages_test

import (
	"fmt"

	"github.com/slotplan/slotplan/messages"
)

func ExampleDecodeJob() {
	_, err := messages.DecodeJob([]byte(`{"call": "MERIDIAN-07E", "rotation": ["AEJEA"],
		"location": {"id": "14-under", "stacks": [{"row": 0, "max_weight_kg": 96000, "max_height_m": 8.7, "cells": [{"tier": 2}]}]},
		"containers": [{"id": "B", "iso_type": "45R1", "weight_kg": 26250, "pod": "AEJAE", "refer": true}]}`))
	for _, problem := range messages.ProblemsOf(err) {
		fmt.Println(problem)
	}
	// Output:
	// containers[0].refer: unknown field "refer"; did you mean "reefer"?
	// containers[0].pod: container "B": pod "AEJAE" is not in the rotation; did you mean "AEJEA"?
}
