package org.crossdiff.internal.flow;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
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

    // What is summed over the boundary of a part.
    private static final int NET = 0;
    private static final int GROSS = 1;
    private static final int FACES = 2;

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
        Share share = volumes.share;
        double typical = Tally.sum(share.ranks, share.ownCells().mapToDouble(cell -> gross[cell]))
                / (double) share.whole.totalCells();
        double miss = worst(net, gross, typical);
        if (miss <= ROUND_OFF) {
            return 0;
        }
        if (potential == null) {
            potential = new Potential(Interior.of(share, materials), volumes.contacts, kernels, workers);
        }
        double[] given = volumes.inner.clone();
        cancelNetInflows(potential.parts(), typical, time);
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

    private double worst(double[] net, double[] gross, double typical) {
        return volumes.share.ranks.max(volumes.share
                .ownCells()
                .mapToDouble(cell -> net[cell] == 0 ? 0 : Math.abs(net[cell]) / (gross[cell] + typical))
                .max()
                .orElseThrow());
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
    private void cancelNetInflows(Parts parts, double typical, double time) {
        IntUnaryOperator chunkOf = parts.chunkByCell();
        IntUnaryOperator partOf = cell -> parts.partOf(chunkOf.applyAsInt(cell));
        List<Contact> enclosed = volumes.contacts.stream()
                .filter(contact ->
                        volumes.share.owns(contact.cell()) && !parts.isOpen(partOf.applyAsInt(contact.cell())))
                .toList();
        Reduction byChunk = parts.reduction(3);
        for (Contact contact : enclosed) {
            if (contact.fixed() && contact.skipsClosed()) {
                volumes.outer[contact.index()] = 0;
            }
            int chunk = chunkOf.applyAsInt(contact.cell());
            byChunk.add(NET, chunk, volumes.outer[contact.index()]);
            byChunk.add(GROSS, chunk, Math.abs(volumes.outer[contact.index()]));
            byChunk.add(FACES, chunk, 1);
        }
        double[][] sums = parts.totals(byChunk);
        ToDoubleFunction<Contact> excess = contact -> {
            int part = partOf.applyAsInt(contact.cell());
            boolean isBeyondRounding = Math.abs(sums[NET][part])
                    > QUADRATURE_ERROR * sums[GROSS][part] + ROUND_OFF * typical * sums[FACES][part];
            return isBeyondRounding ? sums[NET][part] * volumes.outer[contact.index()] : 0;
        };
        volumes.share.ranks.doTogether(() -> enclosed.stream()
                .filter(contact -> excess.applyAsDouble(contact) > 0)
                .max(Comparator.comparingDouble(excess))
                .ifPresent(most -> {
                    throw unbalanced(sums[NET][partOf.applyAsInt(most.cell())], most, time);
                }));
        for (Contact contact : enclosed) {
            int part = partOf.applyAsInt(contact.cell());
            if (sums[NET][part] != 0) {
                volumes.outer[contact.index()] -=
                        sums[NET][part] * Math.abs(volumes.outer[contact.index()]) / sums[GROSS][part];
            }
        }
    }

    private InvalidInputException unbalanced(double net, Contact most, double time) {
        return new InvalidInputException(
                "flow",
                "the velocity gives a net " + (net < 0 ? "inflow" : "outflow") + " of " + (float) Math.abs(net)
                        + ", as at " + most.point().describe(volumes.mesh.dimension()) + ", t = " + time
                        + ", and no outflow is joined to that place to make up for it; set outflow = true on a boundary, let as much leave as enters, or if that is a dead-end pore give its boundary skip_closed_pores = true");
    }

    private double change(double[] given) {
        double changed = energy(face -> volumes.inner[face] - given[face]);
        return changed == 0
                ? 0
                : Math.sqrt(changed / Math.max(energy(face -> given[face]), energy(face -> volumes.inner[face])));
    }

    private double energy(IntToDoubleFunction flow) {
        return volumes.sum(
                face -> flow.applyAsDouble(face) * flow.applyAsDouble(face) / volumes.faces.transmissibility(face));
    }
}
