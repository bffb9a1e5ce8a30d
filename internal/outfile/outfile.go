// Package outfile writes a file whole or not at all.
package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// Write replaces the file at path, unless it is one of the inputs. A reader sees
// the old file or the new one, never a part. A link is followed, and an old
// file's permissions are kept.
func Write(path string, data []byte, inputs ...string) error {
	err := write(path, data, inputs)
	if failure := new(fs.PathError); errors.As(err, &failure) {
		err = failure.Err // its path may be the temporary file's
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func write(path string, data []byte, inputs []string) error {
	old, err := os.Stat(path)
	if err != nil {
		return replace(path, data, nil)
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
			return errors.New("this is an input, and is never replaced; name another file")
		}
	}
	if !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a device or a pipe
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	return replace(path, data, old)
}

func replace(path string, data []byte, old fs.FileInfo) error {
	// Unlike os.CreateTemp, this leaves a new file's permissions to the umask.
	temporary := filepath.Join(filepath.Dir(path), ".cocheck-"+strconv.Itoa(os.Getpid())+"-"+filepath.Base(path))
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = f.Write(data)
	}
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}
