// Package heap paces the garbage collector for Lotka's programs.
package heap

import "runtime"

// headroom is paid for in resident memory, which a kernel holds for as long as its notebook is open.
const headroom = 10 << 20

var ballast []byte

// Reserve lets the heap grow a little further between collections. The collector waits until the heap
// has doubled, and ours is so small that it would run every few milliseconds. Pages that are never
// touched count towards the heap, but take no memory.
func Reserve() {
	ballast = make([]byte, headroom)
	runtime.KeepAlive(ballast)
}
