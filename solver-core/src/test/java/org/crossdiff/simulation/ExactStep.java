package org.crossdiff.simulation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.model.Mixture;

/**
 * A backward-Euler step on any list of faces, written from the scheme's definition in 70 digits. It measures a solution's
 * error by one Newton step, with derivatives from differences.
 */
public final class ExactStep {
    private static final MathContext DIGITS = new MathContext(70);
    private static final BigDecimal NUDGE = new BigDecimal("1e-32");

    private final Mixture mixture;
    private final int n;
    private final double[] volume;
    private final List<Face> faces = new ArrayList<>();
    private final List<Kinetics> reactions = new ArrayList<>();
    private final double[][] inflow;
    private double least = Double.POSITIVE_INFINITY;

    /** Leads to the fractions {@code beyond} if {@code to} is negative. */
    private record Face(int from, int to, double transmissibility, List<Double> beyond) {}

    private record Kinetics(Map<String, Integer> reactants, Map<String, Integer> products, IntToDoubleFunction rate) {}

    public ExactStep(Mixture mixture, double[] volume) {
        this.mixture = mixture;
        this.volume = volume;
        n = mixture.species().size();
        inflow = new double[volume.length][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                least = Math.min(least, mixture.friction(i, j));
            }
        }
    }

    public void face(int from, int to, double transmissibility) {
        faces.add(new Face(from, to, transmissibility, List.of()));
    }

    public void fixed(int cell, double transmissibility, double[] fractions) {
        faces.add(new Face(
                cell, -1, transmissibility, Arrays.stream(fractions).boxed().toList()));
    }

    void flux(int cell, double area, double[] outward) {
        for (int i = 0; i < n; i++) {
            inflow[cell][i] -= area * outward[i];
        }
    }

    public void reaction(Map<String, Integer> reactants, Map<String, Integer> products, double rate) {
        reaction(reactants, products, cell -> rate);
    }

    void reaction(Map<String, Integer> reactants, Map<String, Integer> products, IntToDoubleFunction rateInCell) {
        reactions.add(new Kinetics(reactants, products, rateInCell));
    }

    double mostFixed(int species) {
        return faces.stream()
                .filter(face -> face.to < 0)
                .mapToDouble(face -> face.beyond.get(species))
                .max()
                .orElse(0);
    }

    /** Returns each species' largest error. Fractions are {@code [species][cell]}, and positive in {@code u}. */
    double[] errors(double[][] old, double[][] u, double dt) {
        int implied = 0;
        for (int i = 1; i < n; i++) {
            implied = Arrays.stream(u[i]).sum() > Arrays.stream(u[implied]).sum() ? i : implied;
        }
        Rows equations = new Rows(u, implied);
        forEachTerm(old, dt, equations::add);
        BigDecimal[] change = solve(equations.rows);
        double[] errors = new double[n];
        for (int row = 0; row < change.length; row++) {
            errors[row % n] = Math.max(errors[row % n], Math.abs(change[row].doubleValue()));
        }
        return errors;
    }

    /** Returns the residual as {@code [species][cell]}. */
    public double[][] residual(double[][] old, double[][] u, double dt) {
        return sum(old, dt, (cells, term) -> term.apply(at(cells, u)));
    }

    /** Returns the residual's derivative along a direction, by a difference that is good to 30 digits. */
    public double[][] slope(double[][] old, double[][] u, double dt, double[][] direction) {
        return sum(old, dt, (cells, term) -> {
            BigDecimal[][] x = at(cells, u);
            BigDecimal[] here = term.apply(x);
            for (int at = 0; at < cells.length * n; at++) {
                x[at / n][at % n] = x[at / n][at % n].add(
                        big(direction[at % n][cells[at / n]]).multiply(NUDGE), DIGITS);
            }
            BigDecimal[] ahead = term.apply(x);
            Arrays.setAll(ahead, i -> ahead[i].subtract(here[i], DIGITS).divide(NUDGE, DIGITS));
            return ahead;
        });
    }

    /**
     * Returns the residual's derivatives by one cell's log u_k as {@code [species][cell]}, good to 30 digits, for
     * fractions of any size.
     */
    public BigDecimal[][] slopeByLog(double[][] old, BigDecimal[][] uByCell, double dt, int cell, int k) {
        BigDecimal[][] sums = new BigDecimal[n][volume.length];
        Arrays.stream(sums).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
        forEachTerm(old, dt, (cells, term) -> {
            int side = cells[0] == cell ? 0 : cells.length - 1;
            if (cells[side] != cell) {
                return;
            }
            BigDecimal[][] x =
                    Arrays.stream(cells).mapToObj(at -> uByCell[at].clone()).toArray(BigDecimal[][]::new);
            BigDecimal[] here = term.apply(x);
            x[side][k] = x[side][k].multiply(BigDecimal.ONE.add(NUDGE), DIGITS);
            BigDecimal[] ahead = term.apply(x);
            for (int at = 0; at < cells.length * n; at++) {
                BigDecimal slope =
                        ahead[at % n].subtract(here[at % n], DIGITS).divide(at < n ? NUDGE : NUDGE.negate(), DIGITS);
                sums[at % n][cells[at / n]] = sums[at % n][cells[at / n]].add(slope, DIGITS);
            }
        });
        return sums;
    }

    /** An amount of each species, from the fractions of one or two cells. The first has it, and the second lacks it. */
    private interface Summand extends Function<BigDecimal[][], BigDecimal[]> {}

    private void forEachTerm(double[][] old, double dt, BiConsumer<int[], Summand> visitor) {
        for (int cell = 0; cell < volume.length; cell++) {
            int own = cell;
            visitor.accept(new int[] {cell}, x -> cellTerms(own, x[0], old, dt));
        }
        for (Face face : faces) {
            BigDecimal weight = big(dt).multiply(big(face.transmissibility), DIGITS);
            BigDecimal[] beyond = face.beyond.stream().map(ExactStep::big).toArray(BigDecimal[]::new);
            visitor.accept(
                    face.to < 0 ? new int[] {face.from} : new int[] {face.from, face.to},
                    x -> Arrays.stream(flux(x[0], face.to < 0 ? beyond : x[1]))
                            .map(flux -> flux.multiply(weight, DIGITS))
                            .toArray(BigDecimal[]::new));
        }
    }

    private double[][] sum(double[][] old, double dt, BiFunction<int[], Summand, BigDecimal[]> measure) {
        double[][] sums = new double[n][volume.length];
        forEachTerm(old, dt, (cells, term) -> {
            BigDecimal[] values = measure.apply(cells, term);
            for (int at = 0; at < cells.length * n; at++) {
                sums[at % n][cells[at / n]] += (at < n ? 1 : -1) * values[at % n].doubleValue();
            }
        });
        return sums;
    }

    private BigDecimal[][] at(int[] cells, double[][] u) {
        BigDecimal[][] x = new BigDecimal[cells.length][n];
        for (int at = 0; at < cells.length * n; at++) {
            x[at / n][at % n] = big(u[at % n][cells[at / n]]);
        }
        return x;
    }

    /** Rows by cell and species, with the residual in the column after the last. The implied species' row is Σu = 1. */
    private final class Rows {
        final List<NavigableMap<Integer, BigDecimal>> rows = new ArrayList<>();
        private final double[][] u;
        private final int implied;

        Rows(double[][] u, int implied) {
            this.u = u;
            this.implied = implied;
            for (int row = 0; row < volume.length * n; row++) {
                rows.add(new TreeMap<>());
                if (row % n == implied) {
                    for (int i = 0; i < n; i++) {
                        rows.get(row).put(row / n * n + i, BigDecimal.ONE);
                    }
                }
            }
        }

        /** Adds a term to the first cell's equations, and takes it from the second's. */
        void add(int[] cells, Summand term) {
            BigDecimal[][] x = at(cells, u);
            BigDecimal[] value = term.apply(x);
            put(cells, rows.size(), value);
            for (int at = 0; at < cells.length * n; at++) {
                BigDecimal held = x[at / n][at % n];
                BigDecimal nudge = held.multiply(NUDGE);
                x[at / n][at % n] = held.add(nudge);
                BigDecimal[] slope = term.apply(x);
                x[at / n][at % n] = held;
                Arrays.setAll(slope, i -> slope[i].subtract(value[i], DIGITS).divide(nudge, DIGITS));
                put(cells, cells[at / n] * n + at % n, slope);
            }
        }

        private void put(int[] cells, int column, BigDecimal[] values) {
            for (int at = 0; at < cells.length * n; at++) {
                if (at % n != implied) {
                    BigDecimal value = at < n ? values[at] : values[at - n].negate();
                    rows.get(cells[at / n] * n + at % n).merge(column, value, (a, b) -> a.add(b, DIGITS));
                }
            }
        }
    }

    private BigDecimal[] cellTerms(int cell, BigDecimal[] x, double[][] old, double dt) {
        BigDecimal[] terms = new BigDecimal[n];
        for (int i = 0; i < n; i++) {
            BigDecimal change = x[i].subtract(big(old[i][cell]), DIGITS);
            String name = mixture.species().get(i);
            for (Kinetics reaction : reactions) {
                int made = reaction.products.getOrDefault(name, 0) - reaction.reactants.getOrDefault(name, 0);
                BigDecimal speed =
                        big(reaction.rate.applyAsDouble(cell)).multiply(big(dt)).multiply(big(made));
                for (Map.Entry<String, Integer> reactant : reaction.reactants.entrySet()) {
                    speed = speed.multiply(x[mixture.species().indexOf(reactant.getKey())].pow(reactant.getValue()));
                }
                change = change.subtract(speed, DIGITS);
            }
            terms[i] = change.multiply(big(volume[cell])).subtract(big(dt).multiply(big(inflow[cell][i])), DIGITS);
        }
        return terms;
    }

    /** Solves c* J_i + Σ_j (c_ij - c*) (w_j J_i - w_i J_j) = a_i - b_i. */
    private BigDecimal[] flux(BigDecimal[] a, BigDecimal[] b) {
        BigDecimal[] w = new BigDecimal[n];
        Arrays.setAll(w, i -> logMean(a[i], b[i]));
        List<NavigableMap<Integer, BigDecimal>> rows = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            NavigableMap<Integer, BigDecimal> row =
                    new TreeMap<>(Map.of(i, big(least), n, a[i].subtract(b[i], DIGITS)));
            for (int j = 0; j < n; j++) {
                if (j != i) {
                    BigDecimal excess = big(mixture.friction(i, j)).subtract(big(least));
                    row.merge(i, excess.multiply(w[j], DIGITS), (x, y) -> x.add(y, DIGITS));
                    row.put(j, excess.multiply(w[i], DIGITS).negate());
                }
            }
            rows.add(row);
        }
        return solve(rows);
    }

    /** With f = (a - b)/(a + b) the mean is (a + b)/2 over Σ f^2k/(2k + 1); roots bring a and b together first. */
    private static BigDecimal logMean(BigDecimal a, BigDecimal b) {
        if (a.signum() == 0 || b.signum() == 0) {
            return BigDecimal.ZERO;
        }
        BigDecimal sum = a.add(b, DIGITS);
        BigDecimal f = a.subtract(b, DIGITS).divide(sum, DIGITS);
        if (Math.abs(f.doubleValue()) > 0.4) {
            BigDecimal rootA = a.sqrt(DIGITS);
            BigDecimal rootB = b.sqrt(DIGITS);
            return logMean(rootA, rootB).multiply(rootA.add(rootB)).divide(big(2), DIGITS);
        }
        BigDecimal square = f.multiply(f, DIGITS);
        BigDecimal series = BigDecimal.ZERO;
        BigDecimal power = BigDecimal.ONE;
        for (int k = 0; power.signum() != 0 && power.precision() - power.scale() > -DIGITS.getPrecision(); k++) {
            series = series.add(power.divide(BigDecimal.valueOf(2L * k + 1), DIGITS), DIGITS);
            power = power.multiply(square, DIGITS);
        }
        return sum.divide(series.add(series), DIGITS);
    }

    /** Gaussian elimination of sparse rows, whose diagonals need no pivoting at this precision. */
    private static BigDecimal[] solve(List<NavigableMap<Integer, BigDecimal>> rows) {
        int size = rows.size();
        for (int at = 0; at < size; at++) {
            NavigableMap<Integer, BigDecimal> row = rows.get(at);
            while (row.firstKey() < at) {
                Map.Entry<Integer, BigDecimal> first = row.pollFirstEntry();
                if (first.getValue().signum() == 0) {
                    continue;
                }
                NavigableMap<Integer, BigDecimal> pivot = rows.get(first.getKey());
                BigDecimal factor = first.getValue().negate().divide(pivot.get(first.getKey()), DIGITS);
                pivot.tailMap(first.getKey(), false)
                        .forEach((column, value) ->
                                row.merge(column, factor.multiply(value, DIGITS), (a, b) -> a.add(b, DIGITS)));
            }
            row.values().removeIf(value -> value.signum() == 0);
        }
        BigDecimal[] x = new BigDecimal[size];
        for (int at = size - 1; at >= 0; at--) {
            BigDecimal sum = rows.get(at).getOrDefault(size, BigDecimal.ZERO);
            for (Map.Entry<Integer, BigDecimal> entry :
                    rows.get(at).subMap(at + 1, size).entrySet()) {
                sum = sum.subtract(entry.getValue().multiply(x[entry.getKey()]), DIGITS);
            }
            x[at] = sum.signum() == 0
                    ? BigDecimal.ZERO
                    : sum.divide(rows.get(at).get(at), DIGITS);
        }
        return x;
    }

    private static BigDecimal big(double value) {
        return new BigDecimal(value, DIGITS);
    }
}
