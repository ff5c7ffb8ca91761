package dsl

import "strings"

// Hints for what modellers write out of habit from LaTeX, Python, R, MATLAB and algebraic modelling languages.

const (
	sumHint      = "write a sum as sum(a[j] for j in P), and a product as prod(a[j] for j in P)"
	loopsHint    = "write a second index as sum(… for j in P, k in K); write a filter with if, as in for j in P if j != i"
	commentHint  = "a comment starts with #"
	choiceHint   = "write if c then x else y"
	infinityHint = "write inf, as in [0, inf]"
)

var foreignSymbols = map[string]string{
	"**":  "write a power with ^, as in x^2",
	"&&":  "write and",
	"&":   "write and",
	"∧":   "write and",
	"||":  "write or",
	"∨":   "write or",
	"|":   "write abs(x) for an absolute value, size(S) for the size of a set, and or between conditions",
	"!":   "write not, or != for unequal",
	"¬":   "write not",
	"~":   "write not for a negation, and param c[P] = uniform(0, 1) for a draw",
	"<>":  "write != for unequal",
	"~=":  "write != for unequal",
	"=<":  "write <=",
	"=>":  "write >=",
	":=":  "write =",
	"//":  commentHint + "; for whole division, write floor(a / b)",
	"/*":  commentHint,
	"%":   commentHint + "; for a remainder, write mod(a, b)",
	";":   "a statement needs nothing at its end, and a matrix is written [[0, 1], [1, 0]]",
	"...": "write a range as 1..n; a statement may simply go on in the next line",
	"…":   "write a range as 1..n",
	".":   "write an entry as a[i] and a function as log(x); the operators * / ^ take no dot",
	"\\":  "write names without a backslash; a statement may simply go on in the next line",
	"?":   choiceHint,
	"@":   "write a matrix product as sum(G[i, j] * a[j] for j in P)",
	"'":   "a name cannot have a prime; to transpose a network, write transpose(G)",
	"∑":   sumHint,
	"∏":   sumHint,
	"√":   "write sqrt(x)",
	"∞":   infinityHint,
	"∉":   "write not in",
	"—":   "write - for a minus sign",
}

// foreignWords are written between operands elsewhere.
var foreignWords = map[string]string{
	"mod":   "write mod(a, b)",
	"to":    "write a range as 1..n",
	"where": "write a filter with if, as in sum(a[j] for j in P if j != i)",
	"is":    "compare with ==",
	"AND":   "write and",
	"OR":    "write or",
	"end":   "an if needs nothing at its end",
	"endif": "an if needs nothing at its end",
}

var foreignKeywords = map[string]string{
	"parameter": "param", "parameters": "param", "const": "param", "constant": "param",
	"var": "action", "variable": "action", "strategy": "action",
	"payoff": "utility", "maximize": "utility", "maximise": "utility", "objective": "utility", "utilities": "utility",
	"minimize": "cost", "minimise": "cost", "loss": "cost", "subject": "constraint", "st": "constraint",
	"def": "let", "function": "let", "define": "let",
	"graph": "network", "matrix": "network", "agents": "players", "agent": "player",
}

var foreignNames = map[string]string{
	"ln": "the natural logarithm is log", "log10": "write log(x) / log(10)", "log2": "write log(x) / log(2)",
	"e": "write exp(x) for e^x", "π": "write pi", "expm1": "write exp(x) - 1",
	"pow": "write x^y", "power": "write x^y", "square": "write x^2", "sqr": "write x^2, or sqrt(x) for the root",
	"arctan": "write atan", "fabs": "write abs", "ceiling": "write ceil", "logistic": "write sigmoid", "expit": "write sigmoid",
	"relu": "write max(0, x), or softplus(x) for a smooth version",
	"len":  "write size(S)", "length": "write size(S)", "card": "write size(S)", "count": "write size(S)",
	"avg": "write mean", "average": "write mean(a[j] for j in P)", "product": "write prod",
	"minimum": "write min", "maximum": "write max", "Σ": sumHint, "Π": sumHint,
	"range": "write a range as 1..n, which includes both ends", "degree": "write size(neighbors(G, i))",
	"rand": "write uniform(0, 1)", "random": "write uniform(0, 1)", "runif": "write uniform(0, 1)",
	"randn": "write normal(0, 1)", "rnorm": "write normal(0, 1)",
	"ifelse": choiceHint, "where": choiceHint,
	"Inf": infinityHint, "infinity": infinityHint, "Infinity": infinityHint,
	"read_csv": "write read", "load": "write read",
	"utility": "utility[i] may stand only in welfare, or in a let that comes after that utility",
}

func isSumWithSubscript(name string) bool {
	head, _, found := strings.Cut(name, "_")
	return found && (head == "sum" || head == "prod" || head == "Σ" || head == "Π")
}
