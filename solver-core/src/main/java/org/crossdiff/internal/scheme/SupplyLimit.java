package org.crossdiff.internal.scheme;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.FaceLaw;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.problem.Unknowns;

/**
 * Finds given fluxes that diffusion cannot supply. Between a cell's centre and its face a species obeys du/dx = b u - a J,
 * where a is its friction and b the drag of the others' fluxes. The flux is too large if u reaches zero on the way.
 */
final class SupplyLimit {
    /** Lets a flux at the very limit pass. */
    private static final double SLACK = 1e-6;

    private final Setup setup;
    private final Layout layout;
    private final Ledger ledger;
    private final Friction friction;
    private final Call law;
    private final double[] coefficients;
    /** By species, the resistance and the drag that it would meet with the row of friction in hand. */
    private final double[][] terms;

    SupplyLimit(Setup setup, Ledger ledger) {
        this.ledger = ledger;
        this.setup = setup;
        layout = setup.domain().layout();
        friction = setup.species().friction();
        law = Kernels.scalar().call(resistanceAndDrag(setup.unknowns()));
        terms = Aligned.doubles(2 * friction.species(), 1);
        coefficients = setup.species().flow().numbers(friction, 1);
    }

    /** Looks at the solution of a step that has these amounts and ends at {@code time}, which is infinite if it is steady. */
    Optional<Shortage> find(double[][] u, double[][] amounts, double dt, double time) {
        return setup.forcing().supply.length == 0
                ? Optional.empty()
                : layout.ranks.first(firstShort(u, amounts, dt, time)).map(Shortage::new);
    }

    /** Blames this rank's first flux that is too large. */
    private Optional<String> firstShort(double[][] u, double[][] amounts, double dt, double time) {
        double[][] fluxes = setup.forcing().givenFlux;
        for (int face = 0; face < fluxes.length; face++) {
            Layout.FluxFace place = layout.fluxFaces.get(face);
            int boundary = place.contact().boundary();
            for (int i = 0; i < fluxes[face].length; i++) {
                // A point that has been solved for has shown that it is supplied.
                if (fluxes[face][i] > 0 && !place.contact().isOpening()) {

                    double drawn = setup.unknowns().partOf(i, amounts[boundary]);
                    double steps = 1 + Math.max(0, ledger.total[boundary][i]) / drawn;
                    double drawing = drawn > 0 && Double.isFinite(time) ? Math.min(time, steps * dt) : time;
                    if (Aligned.get(u[i], place.position()) < (1 - SLACK) * needed(u, face, i, drawing)) {
                        return Optional.of(shortage(face, i));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Blames the flux, if there is one, that takes a species out of the cell at a position. */
    Optional<Shortage> drainOn(int position, int species) {
        double[][] fluxes = setup.forcing().givenFlux;
        for (int face = 0; face < fluxes.length; face++) {
            if (layout.fluxFaces.get(face).position() == position && fluxes[face][species] > 0) {
                return Optional.of(new Shortage(shortage(face, species)));
            }
        }
        return Optional.empty();
    }

    /** Blames the flux that empties a closed part. No solver need be tried, which on a large image would take long. */
    Optional<Shortage> drainOf(Stream<PartMasses.Drained> drained) {
        return layout.ranks
                .first(drained.flatMap(found -> drainOf(found.part(), found.species()).stream())
                        .findFirst())
                .map(Shortage::new);
    }

    private Optional<String> drainOf(int part, int species) {
        Parts parts = setup.domain().parts();
        double[][] fluxes = setup.forcing().givenFlux;
        return IntStream.range(0, fluxes.length)
                .filter(face -> parts.partOfFluxFace(face) == part && fluxes[face][species] > 0)
                .mapToObj(face -> layout.fluxFaces.get(face).contact())
                .findFirst()
                .map(contact -> setup.species().name(species) + " runs out in a closed pore of " + parts.cells(part)
                        + (parts.cells(part) == 1 ? " cell" : " cells") + " ("
                        + contact.point().describe(setup.mesh().dimension())
                        + "), as nothing replaces what the flux of boundary."
                        + setup.boundaryNames().get(contact.boundary())
                        + " takes; give it skip_closed_pores = true, lower it, or fix the fractions there instead");
    }

    /** Returns the flux, in words, that would empty its cell the most times over in a step from this state, if any would. */
    Optional<String> greediest(double[][] previous, double dt) {
        double[][] fluxes = setup.forcing().givenFlux;
        Optional<String> greediest = Optional.empty();
        double most = 1;
        for (int face = 0; face < fluxes.length; face++) {
            Layout.FluxFace place = layout.fluxFaces.get(face);
            for (int i = 0; i < fluxes[face].length; i++) {
                double held = Aligned.get(layout.volume, place.position()) * Aligned.get(previous[i], place.position());
                double times = dt * place.area() * fluxes[face][i] / held;
                if (times > most) {
                    most = times;
                    greediest = Optional.of("the flux of " + setup.species().name(i) + " through boundary."
                            + setup.boundaryNames().get(place.contact().boundary()));
                }
            }
        }
        return greediest;
    }

    /** Returns the least fraction in the cell that leaves the face's non-negative after the flux has drawn for a time. */
    private double needed(double[][] u, int face, int species, double time) {
        Layout.FluxFace place = layout.fluxFaces.get(face);
        double[] flux = setup.forcing().givenFlux[face];
        Friction local = friction.laws().isEmpty() ? friction : friction.at(Aligned.column(u, place.position()));
        law.with(friction.least())
                .withEach(local.excess()[species], flux.length)
                .withEach(flux, flux.length);
        double[] traits = new double[layout.traits.count()];
        layout.traits.read(place.contact().face(), place.contact().transmissibility(), traits);
        law.withEach(coefficients, coefficients.length).withEach(traits, traits.length);
        law.with(u, place.position()).with(terms, 0).run(1);
        double resistance = friction.least() * Aligned.get(terms[2 * species], 0);
        double drag = Aligned.get(terms[2 * species + 1], 0);
        // Early on, the depleted layer is thinner than half a cell.
        Contact contact = place.contact();
        double hindrance = layout.materials.resistivity(contact.cell(), contact.axis())
                / layout.materials.porosity(contact.cell());
        double layer = 2 * Math.sqrt(hindrance * time / (Math.PI * resistance));
        double depth = Math.min(layer, place.contact().area() / place.contact().transmissibility());
        double peclet = drag * depth;
        return resistance * flux[species] * depth * (peclet == 0 ? 1 : -StrictMath.expm1(-peclet) / peclet);
    }

    private static Routine resistanceAndDrag(Unknowns unknowns) {
        int species = unknowns.species();
        Carrier carrier = unknowns.carrier();
        return Routine.inDoubles(List.of("resistance and drag", species, carrier), sketch -> {
            Expr least = sketch.number();
            Expr[] excess = sketch.numbers(species);
            Expr[] flux = sketch.numbers(species);
            Expr[] coefficients = sketch.numbers(carrier.numbers(species));
            Expr[] traits = sketch.numbers(carrier.traits());
            Carrier.Side cell = unknowns.side(sketch.doubles().first(unknowns.stateRows()));
            Carrier.Motion motion = carrier.carrying(flux, cell, coefficients, traits);
            Sketch.Port out = sketch.doubles();
            for (int i = 0; i < species; i++) {
                out.set(
                        2 * i,
                        FaceLaw.resistance(motion.own()[i], Expr.each(species, k -> excess[k].over(least)), cell.u()));
                out.set(
                        2 * i + 1,
                        FaceLaw.drag(excess, flux)
                                .plus(least.times(motion.own()[i]).times(motion.drift())));
            }
        });
    }

    private String shortage(int face, int species) {
        Layout.FluxFace place = layout.fluxFaces.get(face);
        return setup.species().name(species) + " runs out beside cell "
                + layout.share.number(place.contact().cell()) + " ("
                + place.contact().point().describe(setup.mesh().dimension()) + "), as the flux of boundary."
                + setup.boundaryNames().get(place.contact().boundary())
                + " takes more than diffusion can bring; lower that flux, or fix the fractions there instead";
    }
}
