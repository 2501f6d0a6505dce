// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check returns the error that Write would meet in opening path, so that a long run can fail before it starts.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && isStream(info) {
		return nil // opening a pipe would wait for its reader
	}
	file, _, err := createBeside(path)
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// Write replaces the file at path with what fill writes. If anything fails, an
// earlier file stays as it was. A device or a pipe is written in place.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && isStream(info) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return failure(path, err)
		}
		return failure(path, errors.Join(Buffered(file, fill), file.Close()))
	}
	file, target, err := createBeside(path)
	if err != nil {
		return failure(path, err)
	}
	err = Buffered(file, fill)
	if err == nil {
		err = file.Sync()
	}
	err = errors.Join(err, file.Close())
	if err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return failure(path, err)
}

// WriteFolder makes a folder of the files that fill creates. The path must be free, or an empty folder.
func WriteFolder(path string, fill func(create func(name string, fill func(io.Writer) error) error) error) error {
	if entries, err := os.ReadDir(path); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return failure(path, errors.New("expected a new or empty folder"))
	}
	temporary := temporaryBeside(filepath.Clean(path))
	if err := os.Mkdir(temporary, 0o777); err != nil {
		return failure(path, err)
	}
	defer os.RemoveAll(temporary)
	err := fill(func(name string, fill func(io.Writer) error) error {
		target := filepath.Join(temporary, name)
		_ = os.MkdirAll(filepath.Dir(target), 0o777) // if it fails, so does the file
		file, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return fmt.Errorf("%q: %s", name, errors.Unwrap(err).Error())
		}
		return errors.Join(Buffered(file, fill), file.Close())
	})
	if err == nil {
		_ = os.Remove(path) // it is empty, or not there
		err = os.Rename(temporary, path)
	}
	return failure(path, err)
}

func temporaryBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".minic-"+rand.Text()[:10]+".tmp")
}

// Buffered runs fill through a buffer, which also remembers a failed write until the end.
func Buffered(out io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(out, 64<<10)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// Flush passes on what fill has written so far. A failure is also reported when fill returns.
func Flush(out io.Writer) error {
	if buffer, ok := out.(*bufio.Writer); ok {
		return buffer.Flush()
	}
	return nil
}

func isStream(info fs.FileInfo) bool { return !info.Mode().IsRegular() && !info.IsDir() }

// createBeside creates a temporary file that can be renamed over target, the file that path leads to.
func createBeside(path string) (file *os.File, target string, err error) {
	target, err = filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	earlier, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, "", err // a folder, or a file that is protected from writing
	}
	file, err = os.OpenFile(temporaryBeside(target), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if earlier != nil {
		defer earlier.Close()
		if info, statErr := earlier.Stat(); err == nil && statErr == nil {
			_ = file.Chmod(info.Mode().Perm()) // not every file system has modes
		}
	}
	return file, target, err
}

// failure words an error in terms of the user's path, not the temporary one.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
