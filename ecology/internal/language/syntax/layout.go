package syntax

var closerOf = map[string]string{"(": ")", "[": "]"}

var strayHints = map[string]string{
	"&": "Write and.", "|": "Write or, and abs(x) for |x|.", "!": "Write not, and != for 'differs from'.",
	"{": "Group with round brackets; a block closes with end. " + functionExample, "}": "Group with round brackets; a block closes with end.",
	"$": "A field follows a dot: run.N", "~": "For a regression write regress(y, x).",
	"%":  "A remainder is mod(a, b), and a product of matrices A @ B. A comment starts with #. Write 5% as 0.05.",
	"\\": "Write Greek letters without the backslash: alpha", "√": "Write sqrt(x).",
	"‘": `Text goes between double quotes: "like this"`, "?": "Type help() for the list of commands, or help(simulate) for one.",
}

// layOut drops comments and the newlines that do not end a statement, and checks that brackets pair up.
func layOut(tokens []Token) []Token {
	var kept, open []Token
	for _, t := range tokens {
		checkToken(t)
		switch {
		case t.Kind == CommentToken:
			continue
		case t.Kind == NewlineToken && (len(open) > 0 || len(kept) > 0 && continues(kept[len(kept)-1])):
			continue
		case t.is("(") || t.is("["):
			open = append(open, t)
		case t.is(")") || t.is("]"):
			checkCloser(t, open)
			open = open[:len(open)-1]
		}
		kept = append(kept, t)
	}
	if len(open) > 0 {
		last := open[len(open)-1]
		err := Errorf(last, "this %s is never closed", last.Text).Hinting("Add the missing %s", closerOf[last.Text])
		err.Incomplete = true
		panic(err)
	}
	return kept
}

func continues(t Token) bool {
	return operatorLevel(t) > 0 || t.is(",") || t.is("=") || t.is(":")
}

func checkToken(t Token) {
	switch t.Kind {
	case NameToken:
		checkName(t)
	case OpenStringToken:
		panic(Errorf(t, "this text is never closed").Hinting(`Add a " at its end, on the same line.`))
	case StrayToken:
		panic(Errorf(t, "the character %q has no meaning here", t.Text).Hinting("%s", strayHints[t.Text]))
	}
}

func checkCloser(t Token, open []Token) {
	if len(open) == 0 {
		panic(Errorf(t, "this %s has no opening bracket", t.Text))
	}
	if last := open[len(open)-1]; closerOf[last.Text] != t.Text {
		panic(Errorf(t, "expected %s to close the %s, but found %s", closerOf[last.Text], last.Text, t.Text))
	}
}
