package org.crossdiff.internal.flow;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Pores;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;

/** The range of the pores in the fluid of all ranks. */
record PoreSurvey(double narrowest, double widest, double leastPermeability, double mostPermeability) {
    static PoreSurvey of(Share share, MaterialMap materials) {
        Mesh mesh = share.mesh;
        DoubleSummaryStatistics diameters = new DoubleSummaryStatistics();
        DoubleSummaryStatistics permeabilities = new DoubleSummaryStatistics();
        Consumer<Pores> note = pores -> {
            diameters.accept(pores.diameter());
            permeabilities.accept(pores.permeability());
        };
        boolean byCell = !(mesh instanceof Grid)
                || materials.variesInSpace()
                || materials.materials.stream().anyMatch(PoreSurvey::varies);
        BitSet seen = new BitSet();
        (materials.isEmpty() ? IntStream.of(0) : share.ownCells()).forEach(cell -> {
            if (materials.isFluid(cell) && (byCell || !seen.get(materials.material(cell) + 1))) {
                seen.set(materials.material(cell) + 1);
                for (int axis = 0; axis < (mesh instanceof Grid ? mesh.dimension() : 1); axis++) {
                    note.accept(materials.pores(cell, axis));
                }
            }
        });
        // The cells of a mesh file mix their elements, so a thin layer may show only on faces.
        InnerFaces faces = mesh instanceof Grid || materials.isEmpty() ? null : InnerFaces.of(share, materials);
        for (int face = 0; faces != null && face < faces.count(); face++) {
            if (faces.from(face) >= 0) {
                note.accept(faces.pores(face, 0));
            }
        }
        double[] most = share.ranks.maxima(
                -diameters.getMin(), diameters.getMax(), -permeabilities.getMin(), permeabilities.getMax());
        return new PoreSurvey(-most[0], most[1], -most[2], most[3]);
    }

    /** Returns whether two values differ by more than the rounding of their means. */
    static boolean differ(double least, double most) {
        return most > (1 + 1e-13) * least;
    }

    private static boolean varies(Material material) {
        return Stream.concat(material.poreDiameter().stream(), material.permeability().stream())
                .anyMatch(Field::variesInSpace);
    }
}
