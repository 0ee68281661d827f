package org.crossdiff.internal.forcing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Lookout;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.flow.GivenVelocity;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.physics.StateLaw;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Law;
import org.crossdiff.model.Reaction;
import org.jspecify.annotations.Nullable;

/** Boundary values and reaction rate constants for one step or one instant, laid out for the solver. All ranks move it together, and refuse alike. */
public final class Forcing {
    /** As {@code [row of the state][fixed node]}. */
    public final double[][] fixed;

    /** As {@code [species][position]}, in amount per time; no rows without given fluxes. */
    public final double[][] supply;

    /** Outward, per area, as {@code [flux face][species]}. */
    public final double[][] givenFlux;

    public final List<Opening> openings;
    public final List<MassAction> reactions = new ArrayList<>();

    private final Mesh mesh;
    private final Layout layout;
    private final SpeciesOrder species;
    private final Workers workers;
    private final Caveats caveats;
    private final BoundaryConditions conditions;

    /** For {@link #at}. */
    private @Nullable BoundaryConditions observed;

    /** Those that vary in time. The others have written their values once and for all. */
    private final List<Drive> drives = new ArrayList<>();

    private final List<Course> rateCourses = new ArrayList<>();
    /** By reaction, its greatest rate constant up to a time. */
    private final List<DoubleUnaryOperator> rateBounds = new ArrayList<>();

    private final List<LawDrive> laws = new ArrayList<>();
    private final boolean fluxesVary;
    private final @Nullable VelocityDrive velocity;
    private final @Nullable MoleBalance moles;

    /** By row of the state, {@link #mostFixed}; empty until it is asked for after a move. */
    private double[] mostFixed = new double[0];

    /** A state whose ghosts hold the fixed fractions of one instant, and the other conditions then; not to be written to. */
    public record Instant(double[][] state, double[][] givenFlux, List<Opening> openings) {}

    public Forcing(
            Mesh mesh,
            Domain domain,
            SpeciesOrder species,
            List<Boundary> boundaries,
            List<SitedReaction> reactions,
            Workers workers,
            Caveats caveats) {
        this.caveats = caveats;
        this.mesh = mesh;
        layout = domain.layout();
        this.species = species;
        this.workers = workers;
        velocity = layout.traits instanceof GivenVelocity given && given.variesInTime()
                ? new VelocityDrive(given, domain)
                : null;
        if (velocity != null) {
            drives.add(velocity);
        }
        moles = species.unknowns().carrier().kind() == Carrier.Kind.STEFAN
                ? new MoleBalance(mesh, domain, boundaries)
                : null;
        conditions = new BoundaryConditions(mesh, layout, species, boundaries, workers, caveats);
        fixed = conditions.fixed;
        givenFlux = conditions.givenFlux;
        openings = conditions.openings;
        fluxesVary = conditions.fluxesVary();
        drives.addAll(conditions.drives);
        laws.addAll(conditions.laws);
        supply = layout.ranks.all(layout.fluxFaces.isEmpty())
                ? new double[0][]
                : Aligned.doubles(species.count(), layout.length);
        for (SitedReaction reaction : reactions) {
            addReaction(reaction);
        }
        sumSupply();
        requireMoles();
    }

    /** Returns a watch on all that varies in time, for a run to this end. */
    public Pulses pulses(double end) {
        return new Pulses(drives.stream()
                .flatMap(drive -> drive.courses().stream())
                .filter(Course::variesInTime)
                .map(course -> Lookout.on(course, end))
                .toList());
    }

    public int boundaryCount() {
        return conditions.count();
    }

    public boolean variesInTime() {
        return !drives.isEmpty();
    }

    /** Takes the boundaries' means up to a time. Returns by reaction a bound on its rate constant, which costs far less. */
    public double[] survey(double end) {
        moved(() -> {
            if (velocity != null) {
                velocity.moveTo(end);
            }
            for (Drive drive : conditions.drives) {
                drive.moveOver(new Span(0, end, end, 0));
            }
            return true;
        });
        conditions.complete();
        sumSupply();
        return rateBounds.stream()
                .mapToDouble(bound -> bound.applyAsDouble(end) / layout.materials.leastPorosity())
                .toArray();
    }

    /** Returns the greatest magnitude that a boundary gives one row of the state. */
    public double mostFixed(int row) {
        if (mostFixed.length == 0) {
            mostFixed = layout.ranks.maxima(IntStream.range(0, fixed.length)
                    .mapToDouble(this::mostOwnFixed)
                    .toArray());
        }
        return mostFixed[row];
    }

    private double mostOwnFixed(int row) {
        double most = 0;
        for (double value : fixed[row]) {
            most = Math.abs(value) > most ? Math.abs(value) : most;
        }
        for (Opening opening : openings) {
            boolean gives = row < species.count() ? !opening.isOutflow() && opening.hasValue(row) : opening.isOutflow();
            for (double value :
                    !gives ? new double[0] : row < species.count() ? opening.fractions[row] : opening.level) {
                most = Math.max(most, Math.abs(value));
            }
        }
        return most;
    }

    /** Returns the amount per time of a species that given fluxes bring to the cells that gain by them. */
    public double inflow(int species) {
        if (supply.length == 0) {
            return 0;
        }
        Reduction gains = layout.reduction(1);
        for (int tile = 0; tile < layout.tiles.count(); tile++) {
            for (int at = layout.tiles.first(tile); at < layout.tiles.end(tile); at++) {
                double amount = Aligned.get(supply[species], at);
                if (amount > 0) {
                    gains.add(0, tile, amount);
                }
            }
        }
        return gains.sum(0);
    }

    public boolean ratesVary() {
        return rateCourses.stream().anyMatch(Course::variesInTime)
                || laws.stream().anyMatch(Drive::variesInTime);
    }

    /** Returns the reactions in the volume, and then those on boundaries. */
    public List<MassAction> allReactions() {
        return Stream.concat(reactions.stream(), openings.stream().flatMap(opening -> opening.reactions().stream()))
                .toList();
    }

    /** Returns whether a law lets a reaction or a flux speed itself up. */
    public boolean accelerates() {
        return laws.stream().anyMatch(LawDrive::accelerates);
    }

    public boolean isClosed() {
        return conditions.count() == 0 && reactions.isEmpty();
    }

    /** Takes the values for a step. Returns false if the step has two parts and they cannot be had for it. */
    public boolean moveOver(Span span) {
        return moved(() -> {
            for (int index = 0; index < drives.size(); index++) {
                if (!drives.get(index).moveOver(span)) {
                    return false;
                }
            }
            complete();
            return true;
        });
    }

    /** Evaluates whatever varies at an instant, and refuses values that the model cannot take. */
    public void moveTo(double time) {
        moved(() -> {
            for (Drive drive : drives) {
                drive.moveTo(time);
            }
            complete();
            return true;
        });
    }

    private boolean moved(Ranks.Section<Boolean, RuntimeException> move) {
        if (drives.isEmpty()) {
            return true;
        }
        mostFixed = new double[0];
        return layout.ranks.together(move);
    }

    private void complete() {
        conditions.complete();
        if (fluxesVary) {
            sumSupply();
        }
        requireMoles();
    }

    private void requireMoles() {
        if (moles != null) {
            moles.require(givenFlux, reactions);
        }
    }

    /**
     * Moves to the time of a state, and gives its ghosts their values. Its pinned cells hold mass, so after time 0 they
     * keep what the last step gave them.
     */
    public void moveTo(double time, double[][] state) {
        moveTo(time);
        if (time > 0) {
            conditions.agreeWith(state);
        }
    }

    /** Looks at a state as {@link #moveTo(double, double[][])} would leave it, but changes neither it nor what the next step takes. */
    public Instant at(double time, double[][] state) {
        if (velocity != null) {
            velocity.moveTo(time);
        }
        if (conditions.drives.isEmpty() && velocity == null) {
            return new Instant(state, givenFlux, openings);
        }
        if (observed == null) {
            observed = conditions.twin();
        }
        List<Drive> varying = observed.drives;
        layout.ranks.doTogether(() -> varying.forEach(drive -> drive.moveTo(time)));
        observed.complete();
        if (time == 0 || !observed.fractionsVary()) {
            return new Instant(state, observed.givenFlux, observed.openings);
        }
        double[][] copy = new double[state.length][];
        workers.forEach(copy.length, (row, worker) -> copy[row] = state[row].clone());
        observed.agreeWith(copy);
        return new Instant(copy, observed.givenFlux, observed.openings);
    }

    /** Puts the fixed fractions in their places. */
    public void impose(double[][] u) {
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            int position = layout.fixedNodes.get(node).position();
            for (int i = 0; i < fixed.length; i++) {
                Aligned.set(u[i], position, fixed[i][node]);
            }
        }
    }

    private void addReaction(SitedReaction sited) {
        Reaction reaction = sited.reaction();
        int[] order = species.order(reaction);
        int[] change = species.change(reaction);
        String setting = "reaction." + (reactions.size() + 1) + ".rate";
        if (reaction.rate() instanceof Law law) {
            IntToDoubleFunction weight = cell -> sited.weight(cell, layout.materials);
            LawDrive drive = new LawDrive(
                    order,
                    change,
                    species.bind(StateLaw.Kind.RATE, law, setting),
                    new LawDrive.Sites(
                            Places.cells(layout.share, workers),
                            layout.length,
                            cell -> weight.applyAsDouble(cell) > 0 ? layout.position(cell) : -1,
                            weight,
                            layout.ranks),
                    caveats.about(setting));
            reactions.add(drive.term);
            laws.add(drive);
            rateBounds.add(end -> {
                drive.moveOver(new Span(0, end, end, 0));
                return requireNonNull(drive.term.law()).unit();
            });
            if (drive.variesInTime()) {
                drives.add(drive);
            }
            return;
        }
        double[] rates = Aligned.doubles(layout.length);
        reactions.add(new MassAction(order, change, rates));
        Drive drive = new RateConstants(
                reaction.rate(), mesh, new RateConstants.Target(setting, layout, sited, rates), workers, caveats);
        rateBounds.add(end -> drive.courses().get(0).size(new Interval(0, end)));
        rateCourses.addAll(drive.courses());
        if (drive.variesInTime()) {
            drives.add(drive);
        } else {
            drive.moveTo(0);
        }
    }

    private void sumSupply() {
        for (Layout.FluxFace face : layout.fluxFaces) {
            for (double[] row : supply) {
                Aligned.set(row, face.position(), 0);
            }
        }
        for (int k = 0; k < givenFlux.length; k++) {
            Layout.FluxFace face = layout.fluxFaces.get(k);
            for (int i = 0; i < supply.length; i++) {
                Aligned.add(supply[i], face.position(), -face.area() * givenFlux[k][i]);
            }
        }
    }
}
