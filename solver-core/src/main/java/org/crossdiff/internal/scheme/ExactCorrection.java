package org.crossdiff.internal.scheme;

import java.util.Optional;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.Linearised;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.linear.CellSolution;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.ListedCells;
import org.crossdiff.internal.sparse.FlowElimination;

/**
 * Newton's correction where single precision would lose the slow modes. It evaluates the equations afresh, face by face
 * and reaction by reaction, and ignores the rounded right side that it is given.
 */
final class ExactCorrection implements CorrectionSolver {

    private final Layout layout;
    private final PlacedNetwork graph;
    private final FaceList faces;
    private final FlowElimination elimination;
    /** By position, the cell or -1; only where that is needed. */
    private final int[] cellAt;
    /** One position in each part whose pressure has no level of its own. */
    private final int[] levelled;

    private double[] solution = new double[0];

    private ExactCorrection(Setup setup, TermSizes sizes, PlacedNetwork graph, FlowElimination elimination) {

        this.graph = graph;
        this.elimination = elimination;
        layout = setup.domain().layout();
        faces = FaceList.of(graph, layout, sizes);
        levelled = setup.unknowns().carrier().kind() == Carrier.Kind.STEFAN
                ? setup.domain().parts().oneInEachClosed()
                : new int[0];
        cellAt = levelled.length > 0 || !setup.forcing().openings.isEmpty()
                ? graph.cellsByPosition(layout.length)
                : new int[0];
    }

    /** Returns nothing if a solve would take more multiplications than this. */
    static Optional<ExactCorrection> of(Setup setup, TermSizes sizes, double mostProducts) {
        PlacedNetwork graph = setup.domain().graph();
        Network network = graph.network();
        return FlowElimination.plan(network.cells(), network.from(), network.to(), sizes.blockSize(), mostProducts)
                .map(elimination -> new ExactCorrection(setup, sizes, graph, elimination));
    }

    double products() {
        return elimination.products;
    }

    @Override
    public boolean isDirect() {
        return true;
    }

    @Override
    public void prepare(double reach) {
        // Every linearisation has its own Jacobian.
    }

    /** Finds the correction at {@code u}, which the next estimate and solve report. */
    void linearise(Equations equations, double[][] u) {
        CellSums sums = new CellSums(equations);
        ListedCells cells = new ListedCells(equations, u, layout.volume);
        int[] positions = graph.positions();
        cells.forEach(positions, 0, positions.length, (cell, lane) -> sums.add(cells, lane));
        BalanceRows rows = new BalanceRows(equations, sums);
        Linearised own = Linearised.of(equations.sizes().blockSize());
        elimination.clear();
        cells.forEach(positions, 0, positions.length, (cell, lane) -> {
            sums.clear();
            sums.add(cells, lane);
            rows.cells(sums, own);
            elimination.addToCell(cell, own.amount(), own.byFrom());
        });
        Network network = graph.network();
        equations.linearise(faces, u, (face, index) -> {
            rows.face(face);
            int from = network.from()[index];
            int to = network.to()[index];
            if (to < network.cells()) {
                elimination.addFace(from, to, face.amount(), face.byFrom(), face.byTo());
            } else {
                elimination.addToCell(from, face.amount(), face.byFrom());
            }
        });
        equations.throughOpenings(u).linearise(equations, (face, terms) -> {
            int cell = cellAt[layout.fluxFaces.get(face).position()];
            if (cell >= 0) {
                rows.face(terms);
                elimination.addToCell(cell, terms.amount(), terms.byFrom());
            }
        });
        for (int position : levelled) {
            Linearised tie = Linearised.of(own.amount().length);
            tie.byFrom()[tie.byFrom().length - 1] = equations.spread() * equations.coupling();
            elimination.addToCell(cellAt[position], tie.amount(), tie.byFrom());
        }
        solution = elimination.solve();
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        return CellSolution.largest(solution);
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        return CellSolution.deliver(solution, graph.positions(), x);
    }
}
