package org.crossdiff.internal.flow;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Pores;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;

/** The range of the pores in a mesh's fluid. */
record PoreSurvey(double narrowest, double widest, double leastPermeability, double mostPermeability) {
    static PoreSurvey of(Mesh mesh, MaterialMap materials) {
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
        for (int cell = 0; cell < (materials.isEmpty() ? 1 : mesh.cellCount()); cell++) {
            if (materials.isFluid(cell) && (byCell || !seen.get(materials.material(cell) + 1))) {
                seen.set(materials.material(cell) + 1);
                for (int axis = 0; axis < (mesh instanceof Grid ? mesh.dimension() : 1); axis++) {
                    note.accept(materials.pores(cell, axis));
                }
            }
        }
        // The cells of a mesh file mix their elements, so a thin layer may show only on faces.
        InnerFaces faces = mesh instanceof Grid || materials.isEmpty() ? null : InnerFaces.of(mesh, materials);
        for (int face = 0; faces != null && face < faces.count(); face++) {
            note.accept(faces.pores(face, 0));
        }
        return new PoreSurvey(diameters.getMin(), diameters.getMax(), permeabilities.getMin(), permeabilities.getMax());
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
