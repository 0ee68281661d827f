package org.crossdiff.mesh;

import static org.crossdiff.mesh.Admissibility.assertNotice;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.Regions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Repairing a mesh moves no interface, and leaves each material positive shares. */
class InterfacesTest {
    private final SplittableRandom random = new SplittableRandom(11);

    @TempDir
    Path folder;

    @Test
    void raggedInterfacesKeepAreasAndPoints() throws IOException {
        for (int trial = 0; trial < 40; trial++) {
            double squeeze = Math.pow(10, -(trial % 4));
            double shear = trial % 3;
            Sketch sketch = Sketch.square(7, 6, trial < 8 ? 0 : 0.24, random)
                    .grouped(point -> 100 + random.nextInt(4))
                    .moved(p -> new double[] {p[0] + shear * p[1], squeeze * p[1], 0});
            Regions.Shares faces = Sharing.check(folder, sketch, Sharing.porous(3), 1e-10)
                    .regions()
                    .faces();
            for (int share = 0; share < faces.size().length; share += 7) {
                assertTrue(sketch.only(101 + faces.material()[share])
                        .covers(faces.points()[0][share], faces.points()[1][share]));
            }
        }
    }

    @Test
    void cellSharesHaveTheirMaterialsCentroid() throws IOException {
        Sketch sketch = layers().moved(p -> new double[] {p[0] + 10, p[1] - 20, 0});
        Regions regions =
                Sharing.check(folder, sketch, Sharing.porous(2), 1e-11).regions();
        Regions.Shares cells = regions.cells();
        double[][] moments = new double[2][2];
        for (int share = 0; share < cells.size().length; share++) {
            for (int axis = 0; axis < 2; axis++) {
                moments[cells.material()[share]][axis] += cells.size()[share] * cells.points()[axis][share];
            }
        }
        assertArrayEquals(new double[] {10.25 / 2, -19.5 / 2}, moments[0], 1e-11);
        assertArrayEquals(new double[] {10.75 / 2, -19.5 / 2}, moments[1], 1e-11);
        assertArrayEquals(new double[][] {{10, 11}, {-20, -19}}, regions.box());
    }

    @Test
    void aPiecewiseLinearProfileAcrossAJumpHasNoResidual() throws IOException {
        double[] conductivity = {1e5, 1};
        for (int trial = 0; trial < 10; trial++) {
            UnstructuredMesh mesh = Sharing.check(folder, layers(), Sharing.porous(2), 1e-12);
            assertNotice(mesh, "on edges between materials");
            double[] u = new double[mesh.cellCount()];
            for (int cell = 0; cell < u.length; cell++) {
                double x = mesh.centre(cell, 0) - 0.5;
                u[cell] = x / conductivity[x < 0 ? 0 : 1];
            }
            MeshGeometry.Faces faces = mesh.geometry().faces();
            Regions.Shares shares = mesh.regions().faces();
            double[] residual = new double[u.length];
            for (int face = 0; face < faces.from().length; face++) {
                for (int share = shares.start()[face]; share < shares.start()[face + 1]; share++) {
                    double weight =
                            conductivity[shares.material()[share]] * shares.size()[share] / faces.distance()[face];
                    double flux = weight * (u[faces.to()[face]] - u[faces.from()[face]]);
                    residual[faces.from()[face]] += flux;
                    residual[faces.to()[face]] -= flux;
                }
            }
            MeshGeometry.BoundaryFaces boundary = mesh.geometry().boundary();
            for (int face = 0; face < boundary.cell().length; face++) {
                residual[boundary.cell()[face]] += boundary.area()[face] * boundary.normal()[0][face];
            }
            assertArrayEquals(new double[u.length], residual, 1e-13);
        }
    }

    @Test
    void splittingEndsWhereManySharpWedgesMeet() throws IOException {
        for (int trial = 0; trial < 60; trial++) {
            int count = 6 + 3 * (trial % 10);
            Sketch fan = Sketch.of(0, 0);
            double angle = 0;
            for (int i = 0; i < count; i++) {
                angle = i % 3 == 2 ? angle + Math.pow(10, -random.nextDouble(1, 4)) : 2 * Math.PI * i / count;
                double radius = random.nextDouble(0.2, 1);
                fan.nodes.add(new double[] {radius * Math.cos(angle), radius * Math.sin(angle), 0});
                fan.add(2, 101 + i % 3, 0, 1 + i, 1 + (i + 1) % count);
            }
            UnstructuredMesh mesh = Sharing.check(folder, fan, Sharing.porous(3), 1e-9);
            assertTrue(mesh.cellCount() < 10 * count * count, mesh.cellCount() + " cells for " + count + " wedges");
        }
    }

    @Test
    void thinLayersNeedNoMoreNodesThanEachOthers() throws IOException {
        Sketch sketch = Sketch.square(8, 6, 0.24, random).grouped(p -> 101 + (int) (6 * p[1]) % 2);
        sketch.moved(p -> new double[] {p[0], 1e-5 * Math.round(6 * p[1]), 0});
        assertTrue(Sharing.check(folder, sketch, Sharing.porous(2), 1e-9).cellCount() <= 7 * 2 * sketch.nodes.size());
    }

    @Test
    void aTriangleThatAFlatOneSplitsKeepsItsMaterial() throws IOException {
        Sketch sketch = Sketch.of(0, 0, 2, 0, 1, 0, 1, 3, 1, -2)
                .add(2, 101, 0, 1, 3)
                .add(2, 102, 0, 2, 1)
                .add(2, 102, 0, 4, 2)
                .add(2, 100, 2, 4, 1);
        assertArrayEquals(
                new double[] {3, 1},
                Sharing.check(folder, sketch, Sharing.porous(2), 1e-14)
                        .regions()
                        .volumes());
    }

    /** Two materials that meet at x = 0.5, in elements that are long that way. */
    private Sketch layers() {
        return Sketch.square(24, 4, 0.24, random)
                .moved(p -> new double[] {Math.abs(24 * p[0] - 12) < 0.5 ? 0.5 : p[0], p[1], 0})
                .grouped(p -> p[0] < 0.5 ? 101 : 102);
    }
}
