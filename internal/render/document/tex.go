package document

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
)

// cellTeX sets numbers as mathematics, in a column of numbers and after a tied =. All else stays text.
func cellTeX(cell string, numeric bool) string {
	words := strings.Split(norm.NFC.String(text.Safe(cell)), " ")
	for i, word := range words {
		name, value, tied := strings.Cut(word, Tie+"="+Tie)
		switch {
		case numeric:
			words[i] = numberTeX(word)
		case tied:
			words[i] = escapeTeX(name) + "~=~" + numberTeX(value)
		default:
			words[i] = escapeTeX(word)
		}
	}
	cell = strings.TrimSpace(strings.Join(words, " "))
	if strings.HasPrefix(cell, "[") || strings.HasPrefix(cell, "*") { // the end of the row above would take it for an option
		return "{}" + cell
	}
	return cell
}

// signedOrScaled matches the numbers that text would set badly: -0.5, 1e-09 and -∞.
var signedOrScaled = regexp.MustCompile(`^(?:(-?[0-9.]+)e(?:\+|(-))?0*([0-9]+)|-[0-9.]+|-∞)$`)

func numberTeX(word string) string {
	switch parts := signedOrScaled.FindStringSubmatch(word); {
	case parts == nil:
		return escapeTeX(word)
	case parts[1] != "":
		return "$" + parts[1] + `\times10^{` + parts[2] + parts[3] + "}$"
	}
	return "$" + strings.ReplaceAll(word, "∞", `\infty`) + "$"
}

// escapeTeX returns source that prints as the text does, in any font encoding.
func escapeTeX(word string) string {
	var source strings.Builder
	var last rune
	for _, r := range word {
		if r == last && (r == '-' || r == ',') { // two would join into a dash or a quotation mark
			source.WriteString("{}")
		}
		if command, found := textCommands[r]; found {
			source.WriteString(command)
		} else if command, found := mathCommands[r]; found {
			source.WriteString(`\ensuremath{` + command + "}")
		} else {
			source.WriteRune(r)
		}
		last = r
	}
	return source.String()
}

// textCommands has TeX's special characters, and those for which its oldest fonts print another.
var textCommands = map[rune]string{
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`,
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\char34}`, '\'': `\textquotesingle{}`, '`': `\textasciigrave{}`,
	'\n': " ", '\t': " ", '\u00a0': "~", '\ufffd': "?",
}

// mathCommands has the Greek letters and the signs that pdfLaTeX does not read by itself.
var mathCommands = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`,
	'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`,
	'σ': `\sigma`, 'ς': `\varsigma`, 'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`, 'Υ': `\Upsilon`,
	'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
	'∞': `\infty`, '∂': `\partial`, '−': `-`, '≤': `\leq`, '≥': `\geq`, '≠': `\neq`, '≈': `\approx`, '‖': `\|`,
	'₀': `{}_0`, '₁': `{}_1`, '₂': `{}_2`, '₃': `{}_3`, '₄': `{}_4`, '₅': `{}_5`, '₆': `{}_6`, '₇': `{}_7`, '₈': `{}_8`, '₉': `{}_9`,
	'ᵢ': `{}_i`, 'ⱼ': `{}_j`, 'ₐ': `{}_a`, 'ᵀ': `{}^\top`, 'ᵖ': `{}^p`, '⁵': `{}^5`,
}
