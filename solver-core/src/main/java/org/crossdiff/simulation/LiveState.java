package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.time.Progress;

/** Shows the solver's state in the user's order of species and cells, and in the user's units. Its cells are those of the rank's share, and one that it does not own has no values. */
class LiveState implements State {
    private static final int TILE = 1 << 14;

    final Layout layout;

    private final Engine engine;
    private final Progress progress;
    private final List<Probe> probes;
    private final int meshCells;

    LiveState(Engine engine, List<Probe> probes) {
        this.engine = engine;
        this.probes = probes;
        layout = engine.setup().domain().layout();
        progress = engine.progress;
        meshCells = engine.setup().mesh().cellCount();
    }

    @Override
    public long step() {
        return progress.step;
    }

    @Override
    public double time() {
        return progress.time;
    }

    @Override
    public double dt() {
        return progress.dt;
    }

    @Override
    public boolean isOutput() {
        return progress.atOutputTime || isFinal();
    }

    @Override
    public boolean isFinal() {
        return engine.marcher.isFinished();
    }

    @Override
    public int newtonIterations() {
        return progress.newtonIterations;
    }

    @Override
    public int linearIterations() {
        return progress.linearIterations;
    }

    @Override
    public long rescuedSteps() {
        return progress.rescuedSteps;
    }

    @Override
    public long rejectedSteps() {
        return progress.rejectedSteps;
    }

    @Override
    public double entropy() {
        return engine.evolution.census().entropy * layout.unitVolume;
    }

    @Override
    public double relativeEntropy() {
        return engine.evolution.census().relativeEntropy * layout.unitVolume;
    }

    @Override
    public double dissipation() {
        return progress.dissipation * layout.unitVolume;
    }

    @Override
    public double minFraction() {
        return engine.setup().species().count() < speciesCount() ? 0 : engine.evolution.census().minFraction;
    }

    @Override
    public double maxSumError() {
        return engine.evolution.census().maxSumError;
    }

    @Override
    public double mass(int species) {
        return amount(engine.evolution.census().mass, species);
    }

    @Override
    public double flow(int boundary, int species) {
        return progress.step == 0 ? 0 : amount(engine.evolution.ledger.last[checked(boundary)], species) / progress.dt;
    }

    @Override
    public double outflow(int boundary, int species) {
        return amount(engine.evolution.ledger.total[checked(boundary)], species);
    }

    @Override
    public double reacted(int species) {
        return amount(engine.evolution.ledger.total[engine.evolution.ledger.reactionAccount()], species);
    }

    @Override
    public double balanceCorrection() {
        return engine.evolution.ledger.correction;
    }

    @Override
    public double probe(int probe, int species) {
        int carried = carried(species);
        return carried < 0
                ? 0
                : probes.get(probe).read(fractions(carried), engine.setup().workers());
    }

    @Override
    public double fraction(int species, int cell) {
        int carried = carried(species);
        int position = layout.position(Objects.checkIndex(cell, meshCells));
        if (!Layout.isHere(position)) {
            return Double.NaN;
        }
        return carried < 0 ? 0 : fractions(carried).applyAsDouble(position);
    }

    @Override
    public void copyFractions(int species, double[] into) {

        int carried = carried(species);
        copy(carried < 0 ? position -> 0 : fractions(carried), into);
    }

    @Override
    public void copyPressure(double[] into) {
        Setup setup = engine.setup();
        if (!setup.unknowns().hasPressure()) {
            throw new IllegalStateException("only Stefan flow and the dusty gas have a pressure");
        }
        double[] row = engine.evolution.state()[setup.unknowns().pressure()];
        double[] levelled = setup.unknowns().isCompressible()
                ? row
                : setup.domain().parts().centred(row, position -> Aligned.get(layout.volume, position));
        NetFlow.Gauge gauge = setup.species().flow().gauge();
        copy(position -> gauge.pressure(Aligned.get(levelled, position)), into);
    }

    @Override
    public void copyVelocity(double[][] into) {
        Unknowns unknowns = engine.setup().unknowns();
        int dimension = engine.setup().mesh().dimension();
        if (!unknowns.carrier().flows()) {
            Arrays.stream(into, 0, dimension).forEach(field -> Arrays.fill(field, 0));
            return;
        }
        // The species' rows are of no use, and share one array.
        double[][] unused = new double[dimension][];
        Arrays.fill(unused, new double[meshCells]);
        double[][][] rows = new double[unknowns.booked()][][];
        Arrays.setAll(rows, row -> row < unknowns.balanced() ? unused : into);
        engine.evolution.fluxes(progress.time, rows);
        for (int index = 0; unknowns.isCompressible() && index < layout.positions.length; index++) {
            for (int axis = 0; axis < dimension; axis++) {
                into[axis][layout.owned.stored(index)] /=
                        unknowns.total(engine.evolution.state(), layout.positions[index]);
            }
        }
    }

    @Override
    public double largestPeclet() {
        return engine.evolution.largestPeclet(progress.time);
    }

    /** Returns a species' mole fraction by position. */
    private IntToDoubleFunction fractions(int carried) {
        double[][] u = engine.evolution.state();
        double[] field = u[carried];
        Unknowns unknowns = engine.setup().unknowns();
        return unknowns.isCompressible()
                ? position -> Math.min(1, Aligned.get(field, position) / unknowns.total(u, position))
                : position -> Aligned.get(field, position);
    }

    private void copy(IntToDoubleFunction byPosition, double[] into) {
        int[] positions = layout.positions;
        boolean allFluid = positions.length == meshCells;
        forEachTile((from, to) -> {
            for (int cell = from; cell < to; cell++) {
                int position = allFluid ? positions[cell] : layout.position(cell);
                into[cell] = Layout.isHere(position) ? byPosition.applyAsDouble(position) : Double.NaN;
            }
        });
    }

    @Override
    public double porosity(int cell) {
        return layout.materials.porosity(Objects.checkIndex(cell, meshCells));
    }

    @Override
    public int material(int cell) {
        return layout.materials.material(Objects.checkIndex(cell, meshCells));
    }

    @Override
    public int fluidCells() {
        return (int) Math.min(Integer.MAX_VALUE, layout.cells);
    }

    @Override
    public void copyFluxes(double[][][] into) {

        double[][][] carried = new double[engine.setup().species().count()][][];
        for (int species = 0; species < speciesCount(); species++) {
            if (carried(species) >= 0) {
                carried[carried(species)] = into[species];
            } else {
                for (int axis = 0; axis < engine.setup().mesh().dimension(); axis++) {
                    Arrays.fill(into[species][axis], 0);
                }
            }
        }
        engine.evolution.fluxes(progress.time, carried);
        forEachTile((from, to) -> {
            for (int axis = 0; axis < engine.setup().mesh().dimension(); axis++) {
                engine.setup().unknowns().close(carried, axis, from, to);
            }
        });
    }

    @Override
    public double[] fractions(String species) {
        double[] all = new double[shownCells()];
        copyFractions(named(species), all);
        return all;
    }

    @Override
    public double fraction(String species, int cell) {
        return fraction(named(species), cell);
    }

    @Override
    public double mass(String species) {
        return mass(named(species));
    }

    @Override
    public double flow(String boundary, String species) {
        return flow(indexOf("boundary", boundary, engine.setup().boundaryNames()), named(species));
    }

    @Override
    public double outflow(String boundary, String species) {
        return outflow(indexOf("boundary", boundary, engine.setup().boundaryNames()), named(species));
    }

    @Override
    public double reacted(String species) {
        return reacted(named(species));
    }

    @Override
    public double probe(String probe, String species) {
        return probe(
                indexOf("probe", probe, probes.stream().map(known -> known.name).toList()), named(species));
    }

    int shownCells() {
        return meshCells;
    }

    private int named(String species) {
        return indexOf("species", species, engine.setup().species().mixture().species());
    }

    private static int indexOf(String kind, String name, List<String> names) {
        if (!names.contains(name)) {
            throw new IllegalArgumentException("there is no " + kind + " \"" + name + "\"; use one of " + names);
        }
        return names.indexOf(name);
    }

    private void forEachTile(Cells cells) {
        int count = meshCells;
        engine.setup()
                .workers()
                .forEach(
                        (count + TILE - 1) / TILE,
                        (tile, worker) -> cells.visit(tile * TILE, Math.min(count, (tile + 1) * TILE)));
    }

    final int speciesCount() {
        return engine.setup().species().mixture().species().size();
    }

    private int carried(int species) {
        return engine.setup().species().carried(Objects.checkIndex(species, speciesCount()));
    }

    private int checked(int boundary) {
        return Objects.checkIndex(boundary, engine.evolution.ledger.reactionAccount());
    }

    private double amount(double[] byCarried, int species) {
        int carried = carried(species);
        return carried < 0 ? 0 : byCarried[carried] * layout.unitVolume;
    }

    @FunctionalInterface
    private interface Cells {
        void visit(int from, int to);
    }
}
