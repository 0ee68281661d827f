package org.crossdiff.internal.flow;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Pores;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.share.Share;
import org.crossdiff.model.Boundary;

/**
 * Under Stefan flow, a loose medium behind a far tighter one has a pressure that is all but level, and rounding in it would swamp the
 * fractions' corrections. So its permeability is capped. One that the flow can cross without passing the tight medium keeps its own.
 */
final class PermeabilityCaps {
    static final double MOST_CONTRAST = 1e6;

    private static final int NO_BOUNDARY = -1;
    private static final int PASSABLE = -2;

    private final Share share;
    private final double least;

    /** By cell, the power of two, over the least permeability, of the tightest place on its best way out; empty without any cap. */
    private final short[] bottleneck;

    private double mostKept;
    private int someCapped = -1;

    PermeabilityCaps(
            PoreSurvey survey, Share share, MaterialMap materials, List<Contact> contacts, List<Boundary> boundaries) {
        this.share = share;
        least = survey.leastPermeability();
        mostKept = survey.mostPermeability();
        bottleneck =
                new short[mostKept > MOST_CONTRAST * least && !share.ranks.arePlanned() ? share.mesh.cellCount() : 0];
        if (bottleneck.length > 0) {
            InnerFaces faces = InnerFaces.of(share, materials);
            findBottlenecks(faces, materials, contacts, boundaries);
            mostKept = least;
            for (int face = 0; face < faces.count(); face++) {
                if (faces.from(face) >= 0) {
                    survey(faces.pores(face, 0), faces.from(face));
                    survey(faces.pores(face, 1), faces.to(face));
                }
            }
            mostKept = share.ranks.max(mostKept);
        }
    }

    /** Returns the permeability of some pores in a cell, over the least. */
    double relative(Pores pores, int cell) {
        return Math.min(
                pores.permeability() / least,
                bottleneck.length == 0 ? Double.POSITIVE_INFINITY : Math.scalb(MOST_CONTRAST, bottleneck[cell]));
    }

    double contrast() {
        return mostKept / least;
    }

    /** Returns a cell whose permeability is lowered, or -1. */
    int someCapped() {
        return someCapped;
    }

    private void survey(Pores pores, int cell) {
        mostKept = Math.max(mostKept, least * relative(pores, cell));
        someCapped = someCapped < 0 && relative(pores, cell) < pores.permeability() / least ? cell : someCapped;
    }

    private short level(Pores pores) {
        return (short) Math.max(0, Math.getExponent(pores.permeability() / least));
    }

    /** Joins cells across ever tighter faces. A cluster is passable once it reaches the default pressure, or two others. */
    private void findBottlenecks(
            InnerFaces faces, MaterialMap materials, List<Contact> contacts, List<Boundary> boundaries) {
        short[] levels = new short[faces.count()];
        double[] present = new double[Double.MAX_EXPONENT + 1];
        for (int face = 0; face < levels.length; face++) {
            levels[face] = faces.from(face) < 0
                    ? 0
                    : (short) Math.min(level(faces.pores(face, 0)), level(faces.pores(face, 1)));
            present[levels[face]] = 1;
        }
        present = share.ranks.maxima(present);
        List<Contact> exits = contacts.stream()
                .filter(contact -> contact.fixed() || contact.kind() == Contact.Kind.OUTFLOW)
                .toList();
        boolean hasOne = Arrays.stream(share.ranks.join(exits.stream()
                                .mapToDouble(Contact::boundary)
                                .distinct()
                                .toArray()))
                        .distinct()
                        .count()
                == 1;
        Routes toGhosts = share.routesToGhosts();
        DisjointSets clusters = new DisjointSets(bottleneck.length);
        int[] reached = new int[bottleneck.length];
        for (int level = present.length - 1; level > 0; level--) {
            if (present[level] == 0) {
                continue;
            }
            for (int face = 0; face < levels.length; face++) {
                if (levels[face] == level) {
                    clusters.join(faces.from(face), faces.to(face));
                }
            }
            Arrays.fill(reached, NO_BOUNDARY);
            for (Contact exit : exits) {
                if (level(materials.pores(exit.cell(), exit.axis())) >= level) {
                    reach(
                            reached,
                            clusters.find(exit.cell()),
                            !hasOne && isRaised(boundaries.get(exit.boundary())) ? exit.boundary() : PASSABLE);
                }
            }
            spread(reached, clusters, toGhosts);
            for (int cell = 0; cell < bottleneck.length; cell++) {
                bottleneck[cell] = bottleneck[cell] == 0 && reached[clusters.find(cell)] == PASSABLE
                        ? (short) level
                        : bottleneck[cell];
            }
        }
    }

    /** Returns whether that is news to the cluster. */
    private static boolean reach(int[] reached, int root, int boundary) {
        int before = reached[root];
        if (boundary != NO_BOUNDARY) {
            reached[root] = before == NO_BOUNDARY || before == boundary ? boundary : PASSABLE;
        }
        return reached[root] != before;
    }

    /** Passes what clusters have reached from rank to rank, until none learns more. */
    private void spread(int[] reached, DisjointSets clusters, Routes toGhosts) {
        boolean[] news = {true};
        while (share.ranks.any(news[0])) {
            news[0] = false;
            toGhosts.carry(
                    cell -> reached[clusters.find(cell)],
                    (ghost, boundary) -> news[0] |= reach(reached, clusters.find(ghost), (int) boundary));
        }
    }

    /** A pressure that varies along a boundary drives a flow by itself. */
    private static boolean isRaised(Boundary boundary) {
        return boundary.pressure()
                .filter(field -> !field.variesInSpace() && (field.variesInTime() || field.at(0, 0, 0, 0) != 0))
                .isPresent();
    }
}
