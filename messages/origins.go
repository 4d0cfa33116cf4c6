package messages

// origins lets a problem of a changed job point into the change, at the last part that touched the thing at fault.
// What the change did not touch is under "job". A nil origins gives the paths of a job as it was sent.
type origins struct {
	containers map[string]string
	positions  map[string]string
	stacks     map[int]string
	cells      map[[2]int]string
}

func (o *origins) container(id string, i int) string {
	if o == nil {
		return item("containers", i)
	}
	return pathOr(o.containers[id], item("containers", i))
}

func (o *origins) position(id string, i int) string {
	if o.fixes(id) {
		return o.positions[id]
	}
	return o.container(id, i) + ".fixed"
}

// fixes reports whether the change gave the container its fixed position.
func (o *origins) fixes(id string) bool { return o != nil && o.positions[id] != "" }

func (o *origins) stack(i int) string {
	if o == nil {
		return item("location.stacks", i)
	}
	return pathOr(o.stacks[i], item("location.stacks", i))
}

func (o *origins) cell(i, n int) string {
	path := item(item("location.stacks", i)+".cells", n)
	if o == nil {
		return path
	}
	return pathOr(o.cells[[2]int{i, n}], path)
}

func pathOr(inChange, inJob string) string {
	if inChange == "" {
		return "job." + inJob
	}
	return inChange
}
