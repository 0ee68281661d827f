package org.crossdiff.internal.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** The volume per time through each inner face of a share's own cells, and outwards through each contact. */
final class FaceVolumes {
    private static final int TILE = 1 << 13;

    final Share share;
    final Mesh mesh;
    final InnerFaces faces;
    final List<Contact> contacts;
    final double[] inner;
    final double[] outer;
    /** By inner face, its first cell; looked up once, as a grid works it out by divisions. */
    final int[] from;

    private final Workers workers;

    FaceVolumes(Share share, MaterialMap materials, List<Contact> contacts, Workers workers) {
        this.share = share;
        mesh = share.mesh;
        this.contacts = contacts;
        this.workers = workers;
        faces = InnerFaces.of(share, materials);
        inner = new double[faces.count()];
        outer = new double[contacts.size()];
        from = new int[inner.length];
        forEachNumber(face -> from[face] = faces.from(face));
    }

    /** Visits the inner faces, on all threads. */
    void forEachFace(IntConsumer visit) {
        forEachNumber(face -> {
            if (from[face] >= 0) {
                visit.accept(face);
            }
        });
    }

    /** Sums something over the inner faces of all ranks. */
    double sum(IntToDoubleFunction ofFace) {
        Tally[] byWorker = new Tally[workers.count()];
        Arrays.setAll(byWorker, worker -> new Tally(1));
        workers.forEach((inner.length + TILE - 1) / TILE, (tile, worker) -> {
            for (int face = tile * TILE; face < Math.min(inner.length, (tile + 1) * TILE); face++) {
                if (from[face] >= 0 && share.owns(faces.to(face))) {
                    byWorker[worker].add(0, ofFace.applyAsDouble(face));
                }
            }
        });
        Arrays.stream(byWorker).skip(1).forEach(byWorker[0]::add);
        return byWorker[0].totals(share.ranks)[0];
    }

    /** Returns the mean magnitude of the inner flows. */
    double typical() {
        long count = mesh instanceof Grid ? mesh.dimension() * share.whole.totalCells() : inner.length;
        return sum(face -> Math.abs(inner[face])) / (double) Math.max(1, count);
    }

    /** Writes what leaves each own cell, and what passes it in either direction. */
    void balance(double[] net, double[] gross) {
        Arrays.fill(net, 0);
        Arrays.fill(gross, 0);
        for (int face = 0; face < inner.length; face++) {
            if (from[face] >= 0) {
                int to = faces.to(face);
                net[from[face]] += inner[face];
                net[to] -= inner[face];
                gross[from[face]] += Math.abs(inner[face]);
                gross[to] += Math.abs(inner[face]);
            }
        }
        for (Contact contact : contacts) {
            net[contact.cell()] += outer[contact.index()];
            gross[contact.cell()] += Math.abs(outer[contact.index()]);
        }
    }

    private void forEachNumber(IntConsumer visit) {
        workers.forEach((inner.length + TILE - 1) / TILE, (tile, worker) -> {
            for (int face = tile * TILE; face < Math.min(inner.length, (tile + 1) * TILE); face++) {
                visit.accept(face);
            }
        });
    }
}
