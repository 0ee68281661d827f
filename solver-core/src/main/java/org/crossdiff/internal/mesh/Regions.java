package org.crossdiff.internal.mesh;

import java.util.List;
import org.crossdiff.model.Material;

/**
 * What the elements of a mesh file give of their materials to the cells and faces. The elements of solids are no part of
 * the mesh. Materials go by their index in {@code materials}, and {@link #FREE} is unclaimed fluid.
 *
 * @param materials those that the file was read with
 * @param volumes by material, that of its elements; solids too
 * @param box the least and the greatest coordinate of all elements, solids too, as {@code [axis][end]}
 * @param cells the shares of the cells' volumes
 * @param faces the shares of the inner faces' areas; none in 1D, where a face joins two whole cells
 * @param solidBeyond by boundary face, the solid that it lies on, or {@link #FREE}
 */
public record Regions(
        List<Material> materials, double[] volumes, double[][] box, Shares cells, Shares faces, int[] solidBeyond) {
    public static final int FREE = -1;

    /** Those of a mesh that was read without materials. */
    public static final Regions NONE =
            new Regions(List.of(), new double[0], new double[0][], Shares.NONE, Shares.NONE, new int[0]);

    /**
     * Cell or face k has the shares from {@code start[k]} up to {@code start[k + 1]}, one for each of its materials.
     * Their sizes are positive, and add up to its own.
     *
     * @param points as {@code [axis][share]}, a point in the middle of each share at which to take its properties
     */
    public record Shares(int[] start, int[] material, double[] size, double[][] points) {
        public static final Shares NONE = new Shares(new int[] {0}, new int[0], new double[0], new double[0][]);
    }
}
