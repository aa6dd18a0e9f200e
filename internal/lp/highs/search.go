package highs

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// candidates lists what to offer the system's loader, best first. Nothing in it depends on the current directory, which
// may hold files that the user does not trust.
func candidates(goos, executable string, getenv func(string) string) []string {
	if resolved, err := filepath.EvalSymlinks(executable); err == nil {
		executable = resolved
	}
	beside := filepath.Dir(executable)
	near := slices.Concat(
		[]string{beside},
		inPackages(filepath.Join(beside, ".highs")),
		inPackages(filepath.Join(filepath.Dir(beside), ".highs")),
	)
	var searchPath, system, bare []string
	switch goos {
	case "windows":
		searchPath = filepath.SplitList(getenv("PATH"))
	case "darwin":
		searchPath = filepath.SplitList(getenv("DYLD_LIBRARY_PATH"))
		system = []string{"/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"}
	default:
		searchPath = filepath.SplitList(getenv("LD_LIBRARY_PATH"))
		system = []string{"/usr/local/lib", "/usr/local/lib64", "/usr/lib", "/usr/lib64"}
		// A bare name reaches the loader's cache, but also every relative or empty entry of its search path.
		if !slices.ContainsFunc(searchPath, isRelative) {
			bare = fileNames(goos)
		}
	}
	return slices.Concat(
		librariesIn(goos, slices.Concat(near, searchPath)),
		bare,
		librariesIn(goos, slices.Concat(system, pythonFolders(filepath.Dir(beside), getenv))),
	)
}

// pythonFolders lists where pip and conda put the library. The program's own prefix may be an environment too.
func pythonFolders(own string, getenv func(string) string) []string {
	var folders []string
	add := func(root, parent, versioned, packages string) {
		for _, dir := range subfolders(filepath.Join(root, parent), versioned) {
			folders = append(folders, inPackages(filepath.Join(dir, packages))...)
		}
	}
	addPrefix := func(root string) {
		add(root, "lib", "python", "site-packages")
		add(root, "lib64", "python", "site-packages")
		folders = append(folders, inPackages(filepath.Join(root, "Lib", "site-packages"))...)
	}
	for _, name := range []string{"VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONUSERBASE"} {
		if root := getenv(name); root != "" {
			addPrefix(root)
			folders = append(folders, filepath.Join(root, "lib"), filepath.Join(root, "Library", "bin"))
		}
	}
	for _, dir := range filepath.SplitList(getenv("PYTHONPATH")) {
		folders = append(folders, inPackages(dir)...)
	}
	for _, root := range append(pythonPrefixes(getenv), own) {
		addPrefix(root)
	}
	if base, err := filepath.EvalSymlinks(filepath.Join(own, "bin", "python3")); err == nil {
		addPrefix(filepath.Dir(filepath.Dir(base))) // an environment may share its Python's packages
	}
	folders = append(folders, inPackages(own)...) // pip install --target puts bin among the packages
	add(getenv("HOME"), ".local/lib", "python", "site-packages")
	add(getenv("HOME"), "Library/Python", "3", "lib/python/site-packages")
	add(getenv("APPDATA"), "Python", "Python", "site-packages")
	add(getenv("LOCALAPPDATA"), "Programs/Python", "Python", "Lib/site-packages")
	add("/usr/local", "lib", "python", "site-packages")
	add("/usr/local", "lib", "python", "dist-packages")
	return folders
}

// pythonPrefixes lists the installations that the PATH may lead to, directly or through the shims of pyenv, asdf or
// mise. No Python is run to ask: that would take longer than most solves.
func pythonPrefixes(getenv func(string) string) []string {
	var roots []string
	for _, dir := range slices.DeleteFunc(filepath.SplitList(getenv("PATH")), isRelative) {
		parent := filepath.Dir(filepath.Clean(dir))
		roots = append(roots, parent, dir) // on Windows, python.exe is in the prefix itself
		if target, err := filepath.EvalSymlinks(filepath.Join(dir, "python3")); err == nil {
			roots = append(roots, filepath.Dir(filepath.Dir(target)))
		}
		if filepath.Base(dir) == "shims" {
			roots = slices.Concat(roots, subfolders(filepath.Join(parent, "versions"), ""),
				subfolders(filepath.Join(parent, "installs", "python"), ""))
		}
	}
	pyenv := cmp.Or(getenv("PYENV_ROOT"), filepath.Join(getenv("HOME"), ".pyenv"))
	return append(roots, subfolders(filepath.Join(pyenv, "versions"), "")...)
}

// subfolders lists the entries of dir whose names start with prefix.
func subfolders(dir, prefix string) []string {
	if isRelative(dir) {
		return nil
	}
	entries, _ := os.ReadDir(dir) // most of these folders do not exist
	var found []string
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), prefix) {
			found = append(found, filepath.Join(dir, e.Name()))
		}
	}
	return found
}

// inPackages lists where highsbox keeps the library under a folder of Python packages.
func inPackages(dir string) []string {
	return withPrefix(filepath.Join(dir, "highsbox", "highs_dist"))
}

func withPrefix(dir string) []string {
	return []string{dir, filepath.Join(dir, "lib"), filepath.Join(dir, "lib64"), filepath.Join(dir, "bin")}
}

// librariesIn lists the library files that exist in those of the folders that are absolute.
func librariesIn(goos string, folders []string) []string {
	var files []string
	for _, dir := range folders {
		if isRelative(dir) {
			continue
		}
		for _, name := range fileNames(goos) {
			path := filepath.Join(dir, name)
			if info, err := os.Stat(path); err == nil && !info.IsDir() && !slices.Contains(files, path) {
				files = append(files, path)
			}
		}
	}
	return files
}

func fileNames(goos string) []string {
	switch goos {
	case "windows":
		return []string{"highs.dll", "libhighs.dll"}
	case "darwin":
		return []string{"libhighs.dylib", "libhighs.1.dylib"}
	default:
		return []string{"libhighs.so", "libhighs.so.1"}
	}
}

func isRelative(path string) bool { return !filepath.IsAbs(path) }
