package native

import "golang.org/x/sys/windows"

// executable copies code into pages that can be run, and no longer written.
func executable(code []byte) (address uintptr, release func(), err error) {
	size := uintptr(len(code))
	pages, err := windows.VirtualAlloc(0, size, windows.MEM_COMMIT|windows.MEM_RESERVE, windows.PAGE_READWRITE)
	if err != nil {
		return 0, nil, err
	}
	release = func() { _ = windows.VirtualFree(pages, 0, windows.MEM_RELEASE) }
	if err = windows.WriteProcessMemory(windows.CurrentProcess(), pages, &code[0], size, nil); err == nil {
		err = windows.VirtualProtect(pages, size, windows.PAGE_EXECUTE_READ, new(uint32))
	}
	if err == nil {
		err = flushInstructions(pages, size)
	}
	if err != nil {
		release()
		return 0, nil, err
	}
	return pages, release, nil
}

// flushInstructions is what Windows asks of a program that writes code. It matters where x86 is emulated on ARM.
func flushInstructions(address, size uintptr) error {
	flush := windows.NewLazySystemDLL("kernel32.dll").NewProc("FlushInstructionCache")
	if err := flush.Find(); err != nil {
		return err
	}
	if done, _, err := flush.Call(uintptr(windows.CurrentProcess()), address, size); done == 0 {
		return err
	}
	return nil
}
