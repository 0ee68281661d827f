package org.crossdiff.internal.flow;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * Takes from some flows the potential flow that makes them diverge. The potential is 0 at outflows, and no other boundary's
 * flow changes. Each round solves in single precision for what the last one left, so the result holds to round-off.
 */
final class DivergenceRemoval {
    /** Of what passes a cell, or a typical one. */
    private static final double ROUND_OFF = 0x1p-48;

    private static final double ACCEPTABLE = 1e-11;
    /** A net inflow of this share of the boundary's flows is the error of their means. */
    private static final double QUADRATURE_ERROR = 1e-8;

    private static final double REDUCTION = 1e-5;
    private static final int MOST_ROUNDS = 12;

    private final FaceVolumes volumes;
    private final MaterialMap materials;
    private final Kernels kernels;
    private final Workers workers;
    private @Nullable Potential potential;

    DivergenceRemoval(FaceVolumes volumes, MaterialMap materials, Kernels kernels, Workers workers) {
        this.volumes = volumes;
        this.materials = materials;
        this.kernels = kernels;
        this.workers = workers;
    }

    /** Lets the solver's memory go, until it is needed again. */
    void release() {
        potential = null;
    }

    /** Returns the change over the size of the flows, in the root mean square of the velocity. */
    double project(double time) {
        double[] net = new double[volumes.mesh.cellCount()];
        double[] gross = new double[net.length];
        volumes.balance(net, gross);
        double typical = Arrays.stream(gross).average().orElseThrow();
        double miss = worst(net, gross, typical);
        if (miss <= ROUND_OFF) {
            return 0;
        }
        if (potential == null) {
            potential = new Potential(Interior.of(volumes.mesh, materials), volumes.contacts, kernels, workers);
        }
        double[] given = volumes.inner.clone();
        cancelNetInflows(potential, typical, time);
        double last = Double.POSITIVE_INFINITY;
        for (int round = 0;
                round < MOST_ROUNDS && miss > ROUND_OFF && (miss < last / 2 || miss > ACCEPTABLE);
                round++) {
            volumes.balance(net, gross);
            last = round == 0 ? last : miss;
            subtract(potential.solve(net, REDUCTION));
            volumes.balance(net, gross);
            miss = worst(net, gross, typical);
        }
        if (!(miss <= ACCEPTABLE)) {
            throw new InvalidInputException(
                    "flow",
                    "the velocity cannot be made free of divergence on this mesh, as " + (float) miss
                            + " of it is left; widen the thinnest cells, or lower the materials' contrast");
        }
        return change(given);
    }

    private static double worst(double[] net, double[] gross, double typical) {
        double worst = 0;
        for (int cell = 0; cell < net.length; cell++) {
            worst = net[cell] == 0 ? worst : Math.max(worst, Math.abs(net[cell]) / (gross[cell] + typical));
        }
        return worst;
    }

    private void subtract(IntToDoubleFunction level) {
        InnerFaces faces = volumes.faces;
        volumes.forEachFace(face -> volumes.inner[face] -= faces.transmissibility(face)
                * (level.applyAsDouble(volumes.from[face]) - level.applyAsDouble(faces.to(face))));
        for (Contact contact : volumes.contacts) {
            if (contact.kind() == Contact.Kind.OUTFLOW) {
                volumes.outer[contact.index()] -= contact.transmissibility() * level.applyAsDouble(contact.cell());
            }
        }
    }

    /** What enters a part without an outflow must leave it by its other boundaries. */
    private void cancelNetInflows(Potential solver, double typical, double time) {
        for (List<Contact> around : solver.byClosedPart(volumes.contacts)) {
            around.stream()
                    .filter(contact -> contact.fixed() && contact.skipsClosed())
                    .forEach(contact -> volumes.outer[contact.index()] = 0);
            double net = around.stream()
                    .mapToDouble(contact -> volumes.outer[contact.index()])
                    .sum();
            double gross = around.stream()
                    .mapToDouble(contact -> Math.abs(volumes.outer[contact.index()]))
                    .sum();
            if (Math.abs(net) > QUADRATURE_ERROR * gross + ROUND_OFF * typical * around.size()) {
                Contact most = Collections.max(
                        around, Comparator.comparingDouble(contact -> net * volumes.outer[contact.index()]));
                throw new InvalidInputException(
                        "flow",
                        "the velocity gives a net " + (net < 0 ? "inflow" : "outflow") + " of " + (float) Math.abs(net)
                                + ", as at " + most.point().describe(volumes.mesh.dimension()) + ", t = " + time
                                + ", and no outflow is joined to that place to make up for it; set outflow = true on a boundary, let as much leave as enters, or if that is a dead-end pore give its boundary skip_closed_pores = true");
            }
            for (Contact contact : net == 0 ? List.<Contact>of() : around) {
                volumes.outer[contact.index()] -= net * Math.abs(volumes.outer[contact.index()]) / gross;
            }
        }
    }

    private double change(double[] given) {
        double changed = 0;
        double before = 0;
        double after = 0;
        for (int face = 0; face < given.length; face++) {
            if (volumes.from[face] >= 0) {
                double resistance = 1 / volumes.faces.transmissibility(face);
                changed += resistance * (volumes.inner[face] - given[face]) * (volumes.inner[face] - given[face]);
                before += resistance * given[face] * given[face];
                after += resistance * volumes.inner[face] * volumes.inner[face];
            }
        }
        return changed == 0 ? 0 : Math.sqrt(changed / Math.max(before, after));
    }
}
