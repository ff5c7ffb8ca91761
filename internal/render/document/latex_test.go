package document

import (
	"strings"
	"testing"
)

func TestLabelsStayTextInLaTeX(t *testing.T) {
	for label, want := range map[string]string{
		`#$%&_{}`:       `\#\$\%\&\_\{\}`,
		`\input{x}^^M~`: `\textbackslash{}input\{x\}\textasciicircum{}\textasciicircum{}M\textasciitilde{}`,
		"<|>\"'!`":      `\textless{}\textbar{}\textgreater{}\texttt{\char34}\textquotesingle{}!\textasciigrave{}`,
		"a---b,,c":      `a-{}-{}-b,{},c`,
		" [1cm]":        `{}[1cm]`,
		"*":             `{}*`,
		"a\n\nb\r\x1b":  `a  b??`,
		"1e5":           `1e5`,
		"θ₁ e\u0301 東京": `\ensuremath{\theta}\ensuremath{{}_1} é 東京`,
	} {
		if got := cellTeX(label, false); got != want {
			t.Errorf("%q gives %s, want %s", label, got, want)
		}
	}
}

func TestLaTeXHasTablesAndComments(t *testing.T) {
	var page Page
	page.Headline("Not verified.")
	page.Add(Code("one\n\\two\rthree"))
	page.Table([]string{"who", "action", "gain", ""},
		[]string{"1e5", "x" + Tie + "=" + Tie + "-2e+10", "-0.5 to 1e-09", ""},
		[]string{"R&D", "y", "-∞"})
	page.Break()
	page.Table(nil, []string{"welfare", "-18"}, []string{"solver", "auto"})
	const want = `% Not verified.
% one
% \two�three
\begin{tabular}{llr}
  \toprule
  who & action & gain \\
  \midrule
  1e5 & x~=~$-2\times10^{10}$ & $-0.5$ to $1\times10^{-9}$ \\
  R\&D & y & $-\infty$ \\
  \bottomrule
\end{tabular}

\begin{tabular}{ll}
  \toprule
  welfare & $-18$ \\
  solver & auto \\
  \bottomrule
\end{tabular}

`
	var got strings.Builder
	if tables := page.WriteLaTeX(&got); tables != 2 || got.String() != want {
		t.Errorf("%d tables:\n%s", tables, &got)
	}
}
