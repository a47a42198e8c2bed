package ipynb

import (
	"slices"
	"strings"
)

const jupytextKey = "jupytext"

// jupytextOptions keep a notebook whole when Jupytext pairs it with Markdown. Each is a list, of which this is one item.
var jupytextOptions = map[string]string{
	"custom_language_magics": language,       // or else every code cell comes back as prose
	"cell_metadata_filter":   "-" + language, // our record of the layout may hold backticks, which would break the fence
}

// withJupytext adds our items to the user's own.
func withJupytext(m Metadata) Metadata {
	return editJupytext(m, func(items []string, ours string) []string { return append(items, ours) })
}

// withoutJupytext is the inverse of [withJupytext].
func withoutJupytext(m Metadata) Metadata {
	return editJupytext(m, func(items []string, _ string) []string { return items })
}

// editJupytext hands each option to edit, without our item.
func editJupytext(m Metadata, edit func(items []string, ours string) []string) Metadata {
	options := Get[Metadata](m, jupytextKey)
	for key, ours := range jupytextOptions {
		items := slices.DeleteFunc(strings.Split(Get[string](options, key), ","), func(item string) bool { return item == "" || item == ours })
		if items = edit(items, ours); len(items) > 0 {
			options = With(options, key, strings.Join(items, ","))
		} else if Get[string](options, key) != "" {
			options = options.Without(key)
		}
	}
	return With(m, jupytextKey, options)
}
