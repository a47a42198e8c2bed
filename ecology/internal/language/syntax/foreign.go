package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// foreignFunctions pairs what R, Python and MATLAB call things with what to write here.
var foreignFunctions = [][2]string{
	// Lists
	{"c array asarray list vector", "[1, 2, 3], or concat(a, b) to join lists"},
	{"seq arange", "linspace(from, to, n), or 1..10 for whole numbers"},
	{"range seq_len seq_along xrange", "1..10, with both ends included; the extremes of a list are min(x) and max(x)"},
	{"rep tile full", "repeat(x, n)"}, {"zeros ones numeric", "repeat(0, n), and matrix(repeat(0, 6), rows=2)"},
	{"length size nrow numel nchar NROW", "len(x)"}, {"ncol dim shape", "len(A) for the rows, and len(A[1]) for the columns"},
	{"sorted sort_values arrange", `sort(x), or sort(d, "Year") for a table`}, {"argsort", "order(x)"}, {"rank", "order(order(x)), in which ties keep their order"},
	{"rev reversed flip", "reverse(x)"}, {"head", "x[1..5]"}, {"tail", "x[len(x) - 4..len(x)]"},
	{"which.max idxmax", "argmax(x)"}, {"which.min idxmin", "argmin(x)"}, {"which nonzero", "[i for i in 1..len(x) if x[i] > 0]"},
	{"subset filter Filter query", "x[x > 0], or d[d.N > 0] for a table"}, {"ifelse where if_else", "if(test, a, b)"},
	{"sapply lapply vapply mapply apply map Map", "[f(k) for k in Ks]"}, {"outer meshgrid", "[[f(x, y) for y in ys] for x in xs]"},
	{"concatenate hstack rbind vstack extend unlist", "concat(a, b)"}, {"push", "append(x, item)"}, {"cbind column_stack", "transpose([a, b]), or table(a=a, b=b)"},
	{"data.frame DataFrame tibble", "table(t=[1, 2], N=[5, 8])"}, {"is.na isna isnan is.nan isnull na.omit dropna", "known(x), as in x[known(x)]"},
	{"paste paste0 sprintf format str", `text with braces: "K = {K}"`}, {"cat disp display message", "print(x)"},
	{"read.csv read_csv read.table read_table read.delim read_excel loadtxt genfromtxt", `read("counts.csv")`},
	{"write.csv write_csv to_csv savetxt savefig ggsave", `write(x, "name.csv"), or .png for a figure`},
	{"all.equal isclose allclose", "near(a, b, within=1e-6)"}, {"stopifnot assert", `claim "what is stated": test`},
	// Numbers
	{"pow power", "x^2"}, {"ceiling", "ceil(x)"}, {"trunc int as.integer", "if(x < 0, ceil(x), floor(x))"}, {"fmod remainder", "mod(a, b)"},
	{"pmax maximum amax fmax", "max(a, b)"}, {"pmin minimum amin fmin", "min(a, b)"}, {"clip", "min(max(x, low), high)"},
	{"log2", "log(x)/log(2)"}, {"log1p", "log(1 + x)"}, {"expm1", "exp(x) - 1"}, {"sign", "if(x > 0, 1, if(x < 0, -1, 0))"},
	{"fabs absolute Mod", "abs(x)"}, {"Re", "real(z)"}, {"Im", "imag(z)"}, {"arcsin", "asin(x)"}, {"arccos", "acos(x)"}, {"arctan", "atan(x)"},
	{"factorial", "prod(1..n)"}, {"gammaln lfactorial lchoose choose comb", "lgamma(n + 1), which is the logarithm of n!"},
	{"approx approxfun interp interp1 interp1d", "interpolate(times, values, t)"},
	// Statistics
	{"average", "mean(x)"}, {"std stdev", "sd(x), which divides by n - 1 as R does"}, {"variance", "var(x)"}, {"percentile", "quantile(x, 0.95)"}, {"product", "prod(x)"},
	{"corr corrcoef pearsonr", "cor(x, y)"}, {"cov", "cor(x, y)*sd(x)*sd(y)"}, {"acf", "cor(x[1..n - k], x[1 + k..n]) for the correlation at the lag k"},
	{"rowSums rowMeans", "[sum(row) for row in A]"}, {"colSums colMeans", "[sum(column) for column in transpose(A)]"},
	{"lm polyfit linregress lstsq OLS ols", "regress(y, x)"}, {"coef", "the field .values of regress(y, x) or of a fit"},
	{"confint", "the fields .values and .errors of regress(y, x) or of a fit"}, {"nls curve_fit least_squares modFit", "fit(m(r=0..2), data)"},
	{"dbinom", "its logarithm: lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) + k*log(p) + (n - k)*log(1 - p)"},
	{"dpois", "its logarithm: k*log(μ) - μ - lgamma(k + 1)"}, {"dnorm", "exp(-((x - μ)/σ)^2/2)/(σ*sqrt(2*pi))"},
	{"uniroot uniroot.all polyroot fsolve brentq bisect root root_scalar fzero", "roots(f, 0..10)"},
	{"optim optimize optimise nlm nlminb fmincon fminsearch minimize_scalar mle2", "minimise(f, 0..10), or maximise"},
	// Chance. R's functions take the count first.
	{"set.seed default_rng RandomState rng", "seed(1)"}, {"runif rand random random_sample", "uniform(0, 1), or uniform(0, 1, n=100) for a list"},
	{"rnorm randn standard_normal gauss normrnd", "normal(mean, sd), or normal(0, 1, n=100) for a list"},
	{"rlnorm lognrnd", "lognormal(meanlog, sdlog), or lognormal(0, 1, n=100) for a list"},
	{"rexp expovariate", "exponential(rate), or exponential(2, n=100) for a list"},
	{"exprnd random.exponential", "exponential(rate), where the rate is 1 over the mean or scale"},
	{"rpois poissrnd", "poisson(mean), or poisson(3, n=100) for a list"}, {"rbinom binornd", "binomial(size, p), or binomial(10, 0.5, n=100) for a list"},
	{"choice choices sample.int randsample", "sample(x, n), with replace=false to take no item twice"},
	{"randint integers randi randrange", "sample(1..6, n), in which both ends are included"}, {"shuffle permutation randperm", "sample(x, replace=false)"},
	{"replicate", "[f(k) for k in 1..100], or simulate(m, replicates=100) for runs"},
	// Matrices
	{"t", "transpose(A)"}, {"inv", "inverse(A)"}, {"eig eigvals eigh", "eigen(A)"}, {"determinant", "det(A)"}, {"trace tr", "sum(diag(A))"},
	{"dot matmul crossprod", "A @ B"}, {"eye identity", "diag(repeat(1, n))"}, {"reshape", "matrix(x, rows=2)"}, {"norm", "sqrt(sum(x^2))"},
	{"eigen.analysis stable.stage reproductive.value sensitivity elasticity", "projection(A), which has them all as fields"},
	// Models
	{"ode lsoda dede odeint solve_ivp ode45", "simulate(m, to=100), of a model block"}, {"steady stode runsteady", "equilibrium(m)"},
	{"integrate quad", "a model whose one state has it for a rate, and simulate(m, to=1).final"},
	{"D deriv", "derivative(f, x), of a formula in a model's names"}, {"jacobian.full", "jacobian(m)"},
	// Figures
	{"hist", "histogram(x)"}, {"barplot bar barh", "bars(names, values)"}, {"image imshow imagesc pcolormesh contour contourf matshow", "heatmap(A)"},
	{"lines points", "plot(a, b, overlay=true)"}, {"scatter", `plot(x, y, style="dots")`}, {"curve fplot", "plot(f, 0..10)"},
	{"matplot ggplot semilogy loglog subplot", "plot(…); help(plot) lists its options"}, {"abline axhline axvline text annotate", `mark(x=1, y=2, text="peak"), in plot(…, overlay=true)`},
	{"flowField nullclines quiver streamplot", "phase(m(N=0..3, P=0..2))"}, {"legend title xlabel ylabel xlim ylim", `an option of the figure, as in plot(run, title="Hares", ylim=0..5)`},
}

var foreignConstants = [][2]string{
	{"TRUE True", "true"}, {"FALSE False", "false"}, {"NA NULL None nan NaN", "unknown, or 0/0 among numbers"}, {"inf Infinity", "Inf"},
}

// foreignArguments' advice begins with the argument that a command must have for it to fit.
var foreignArguments = [][2]string{
	{"col c", `colour="red"`}, {"type lty pch linestyle ls marker", `style="dashed", or "line", "dots" or "steps"`},
	{"main", `title="Hares"`}, {"xlab", `xlabel="Year"`}, {"ylab", `ylabel="Hares"`}, {"label labels", `legend=["a", "b"]`},
	{"figsize", "width=12, height=8, in centimetres"}, {"add", "overlay=true, with all that is to be drawn in one call"},
	{"vline hline v h", "overlay=true, with mark(x=5) or mark(y=1) among what is drawn"}, {"breaks", "bins=20"},
	{"nrow", "rows=2"}, {"ncol", "columns=2"}, {"times t_span tmax t_end", "to=100"}, {"t_eval by dt", "every=0.1"}, {"length.out num", "n=50"},
	{"probs q prob", "p=0.95"}, {"prob p", "weights=[1, 2, 1]"}, {"size", "n=100"}, {"lambda lam mu loc", "mean=3"},
	{"sigma scale std", "sd=1"}, {"scale", "rate=2, which is 1 over the scale"}, {"min low", "from=0"}, {"max high", "to=1"}, {"reverse", "decreasing=true"},
}

// absentFunctions are those that people look for, and that a near spelling would only mislead about.
var absentFunctions = [][2]string{
	{"fft spectrum periodogram", "There is no Fourier transform. The power at a period P is sum(x*cos(2*pi*t/P))^2 + sum(x*sin(2*pi*t/P))^2"},
	{"factor simplify expand", "Formulas are not rearranged on request. identical(f, g) says whether a form of your own is right."},
	{"rgamma rbeta rnbinom rmultinom rgeom mvrnorm negative_binomial multinomial multivariate_normal geometric",
		"The laws are uniform, normal, lognormal, exponential, poisson and binomial. sample(list, n, weights=…) draws from any other on a list."},
}

var modules = []string{"np", "numpy", "math", "scipy", "sp", "pd", "pandas", "plt", "stats", "statistics", "linalg", "optimize", "random", "rng"}

func adviceIn(table [][2]string, lead, name string) string {
	for _, row := range table {
		if slices.Contains(strings.Fields(row[0]), name) {
			return lead + row[1]
		}
	}
	return ""
}

// ForeignFunction says what to write for another language's function, or nothing. Its name may hold dots, as read.csv does.
func ForeignFunction(name string) string {
	return cmp.Or(adviceIn(foreignFunctions, "Write ", name), adviceIn(absentFunctions, "", name))
}

// ForeignConstant says what to write for another language's constant, or nothing.
func ForeignConstant(name string) string { return adviceIn(foreignConstants, "Write ", name) }

// ForeignArgument says what to write for another language's argument, if that begins with one of the names.
func ForeignArgument(name string, names []string) string {
	for _, row := range foreignArguments {
		if ours, _, _ := strings.Cut(row[1], "="); slices.Contains(names, ours) && slices.Contains(strings.Fields(row[0]), name) {
			return "Write " + row[1]
		}
	}
	return ""
}

// Dotted joins the names of np.linalg.eig or read.csv. It gives the first too, which is nil for anything else.
func Dotted(e Expr) (first *Name, joined string) {
	switch e := e.(type) {
	case *Name:
		return e, e.Spelling
	case *Field:
		first, joined = Dotted(e.X)
		return first, joined + "." + e.Name.Spelling
	}
	return nil, ""
}

// WithoutModules drops the names of Python's modules from the start of a dotted name.
func WithoutModules(name string) string {
	for {
		module, rest, found := strings.Cut(name, ".")
		if !found || !slices.Contains(modules, module) || ForeignFunction(name) != "" {
			return name
		}
		name = rest
	}
}

// ForeignAdvice lists all that is advised, so that a test can check it against the commands.
func ForeignAdvice() (advice []string) {
	for _, row := range foreignFunctions {
		advice = append(advice, row[1])
	}
	return advice
}
