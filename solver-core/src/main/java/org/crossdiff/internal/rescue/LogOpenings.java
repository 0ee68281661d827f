package org.crossdiff.internal.rescue;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OutflowRates;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.Groups;

/**
 * Completes the assembled rows where the boundary has openings. An outflow adds to its cell's terms. At a point, the balance
 * of each species with a given fraction gives way to holding that fraction, and the row that takes up its flow becomes
 * minus the sum of the others.
 */
final class LogOpenings {
    /** The parts that have any opening. */
    final BitSet opened = new BitSet();

    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final Passage passage;
    private final LogEquations equations;
    private final Groups outflowsByTile;
    private final Groups pointsByTile;

    /** By the tile where they begin, the parts whose pressure nothing holds. */
    private final Groups floatingByTile;

    private final double[] gain;
    private final int[] exponent;
    private final int n;
    private final int m;

    LogOpenings(TiledNetwork mesh, Iterate iterate, Passage passage, LogEquations equations) {
        this.mesh = mesh;
        this.iterate = iterate;
        this.passage = passage;
        this.equations = equations;

        gain = equations.gain;
        exponent = equations.exponent;
        n = iterate.unknowns.species();
        m = iterate.unknowns.stateRows();
        Stream.concat(passage.points().stream(), passage.outflows().stream())
                .filter(gate -> !gate.opening().isSealed())
                .forEach(gate -> opened.set(mesh.part[gate.node()]));
        outflowsByTile = byTile(mesh, passage.outflows());
        pointsByTile = byTile(mesh, passage.points());
        boolean floats = m > n && !iterate.unknowns.isCompressible();
        floatingByTile = new Groups(
                mesh.parts,
                part -> floats && !opened.get(part) && !mesh.isOpen(part)
                        ? mesh.tiles.tileOf(mesh.firstCell(part))
                        : -1,
                mesh.tiles.count());
    }

    private static Groups byTile(TiledNetwork mesh, List<Passage.Gate> gates) {
        return new Groups(
                gates.size(), gate -> mesh.tiles.tileOf(gates.get(gate).node()), mesh.tiles.count());
    }

    /** The matrix holds the tile's rows. */
    void addTo(Stage stage, int tile, BlockMatrix matrix) {
        for (int at = outflowsByTile.start[tile]; at < outflowsByTile.start[tile + 1]; at++) {
            flowOut(passage.outflows().get(outflowsByTile.members[at]), matrix);
        }
        for (int at = pointsByTile.start[tile]; at < pointsByTile.start[tile + 1]; at++) {
            Passage.Gate point = passage.points().get(pointsByTile.members[at]);
            if (!point.opening().hasOnlyFluxes()) {
                pin(point, stage, matrix);
            }
        }
        for (int at = floatingByTile.start[tile]; at < floatingByTile.start[tile + 1]; at++) {
            level(floatingByTile.members[at], matrix);
        }
    }

    /** Writes the amounts per time that leave by the points, beyond the given fluxes, as {@link OpeningFlows#flows} has them. */
    void measure(LogFaceFlux face, Stage stage, double[][] flows) {
        List<Passage.Gate> points = passage.points();
        Map<Integer, Passage.Gate> byLink =
                points.stream().collect(Collectors.toMap(Passage.Gate::link, point -> point));
        face.linearise(
                new Groups(mesh.network.faces(), link -> byLink.containsKey(link) ? 0 : -1, 1),
                0,
                null,
                (link, from, to) -> {
                    Passage.Gate point = requireNonNull(byLink.get(link));
                    double conductance = mesh.network.transmissibility()[link] * stage.diffusivity;
                    Opening opening = point.opening();
                    double area = opening.faces.get(point.face()).area();
                    Arrays.setAll(
                            flows[point.number()],
                            i -> opening.responds(i)
                                    ? conductance * face.flux(i) * Logs.exp(face.logUnit(i))
                                            - area * opening.fluxes[point.face()][i]
                                    : 0);
                });
    }

    private double value(int node, int row) {
        return row < n ? Logs.exp(iterate.logs[node * m + row]) : iterate.logs[node * m + row];
    }

    /** The threads share the rates. */
    private synchronized void flowOut(Passage.Gate outflow, BlockMatrix matrix) {
        int cell = outflow.node();
        OutflowRates rates = requireNonNull(passage.rates());
        rates.evaluate(outflow.opening(), outflow.face(), row -> value(cell, row), passage.friction(), passage.flow());
        for (int i = 0; i < m; i++) {
            int row = cell * m + i;
            double held = i < n
                    ? Logs.visible(iterate.logs[row], exponent[row])
                    : -Logs.scale(iterate.total(cell), -exponent[row]);
            gain[row] -= held * rates.rate();
            for (int k = 0; k < m; k++) {
                matrix.add(cell, cell, i, k, held * rates.slope(k) * (k < n ? value(cell, k) : 1));
            }
            if (i < n) {
                matrix.add(cell, cell, i, i, held * rates.rate());
                equations.direct[row] += held * rates.rate();
            } else if (iterate.unknowns.isCompressible()) {
                matrix.add(cell, cell, n, n, held / iterate.total(cell) * rates.rate());
            }
        }
    }

    private void pin(Passage.Gate point, Stage stage, BlockMatrix matrix) {
        Opening opening = point.opening();
        int node = point.node();
        int partner = opening.isInflow ? mostPlentiful(node) : opening.rest() >= 0 ? opening.rest() : n;
        if (partner < n && m > n) {
            giveTotal(point, stage, matrix);
        }
        for (int i = 0; i < n; i++) {
            if (opening.hasValue(i) && i != partner) {
                clear(node, i, matrix);
                matrix.add(node, node, i, i, 1);
                if (iterate.unknowns.isCompressible()) {
                    matrix.add(node, node, i, n, -1 / iterate.total(node));
                }
            }
        }
        clear(node, partner, matrix);
        for (int i = 0; i < m && partner < n; i++) {
            exponent[node * m + partner] = Math.max(exponent[node * m + partner], exponent[node * m + i]);
        }
        for (int i = 0; i < m; i++) {
            if (i != partner && !iterate.isAbsent(node * m + i)) {
                subtract(node, i, partner, matrix);
            }
        }
        equations.traffic[node] = 0;
    }

    /** Puts the known total in place of the sum of the given fluxes. */
    private void giveTotal(Passage.Gate point, Stage stage, BlockMatrix matrix) {
        int node = point.node();
        Opening opening = point.opening();
        double area =
                Logs.scale(stage.supplyShare * opening.faces.get(point.face()).area(), -exponent[node * m + n]);
        double velocity = opening.level[point.face()];
        gain[node * m + n] += area
                * (velocity * iterate.total(node)
                        - Arrays.stream(opening.fluxes[point.face()]).sum());
        if (iterate.unknowns.isCompressible()) {
            matrix.add(node, node, n, n, -area * velocity);
        }
    }

    private int mostPlentiful(int node) {
        return IntStream.range(0, n)
                .boxed()
                .max(Comparator.comparingDouble(i -> iterate.logs[node * m + i]))
                .orElseThrow();
    }

    private void clear(int node, int i, BlockMatrix matrix) {
        for (int at = matrix.rowOffset(node) + i * m; at < matrix.rowOffset(node + 1); at += m * m) {
            Arrays.fill(matrix.values(), at, at + m, 0);
        }
        gain[node * m + i] = 0;
        equations.direct[node * m + i] = Double.MAX_VALUE;
        equations.drift[node * m + i] = 0;
    }

    private void subtract(int node, int i, int from, BlockMatrix matrix) {
        int twos = exponent[node * m + i] - exponent[node * m + from];
        double[] values = matrix.values();
        for (int at = matrix.rowOffset(node); at < matrix.rowOffset(node + 1); at += m * m) {
            for (int k = 0; k < m; k++) {
                values[at + from * m + k] -= Logs.scale(values[at + i * m + k], twos);
            }
        }
        gain[node * m + from] -= Logs.scale(gain[node * m + i], twos);
    }

    /** The part's totals cancel, so a tie in one cell changes no flow. */
    private void level(int part, BlockMatrix matrix) {
        int cell = mesh.firstCell(part);
        matrix.add(cell, cell, n, n, -1 / iterate.pressureUnit());
    }
}
