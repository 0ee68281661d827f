package org.crossdiff.internal.sparse;

import java.util.Arrays;
import java.util.Optional;

/**
 * Solves the balances s_k + M_k x_k + Σ_l (g_kl + A_kl x_k - A_lk x_l) = 0 of a graph's cells, where g_kl = -g_lk, to
 * full relative accuracy however far the links differ in strength.
 *
 * <p>Eliminating a cell turns its star of links into a mesh of links of the same form. With D = M_k + Σ A_kl, the shares
 * W_l = A_kl/D and W = M_k/D sum to 1, and for neighbours l and j
 *
 * <pre>
 * A_lj += W_j A_lk     g_lj += W_l g_kj - W_j g_kl     M_j += W A_jk     s_j += W_j s_k - W g_kj
 * </pre>
 *
 * What flows within a cluster is never added to what the cluster gains, so it cannot round that away. For the matrix
 * this is the device of Grassmann, Taksar and Heyman (1985); here it also serves the right side.
 */
public final class FlowElimination {
    /** The multiplications that a solve takes. */
    public final double products;

    private final int size;
    private final int square;
    private final int[] place;
    private final int[][] later;

    /** By place: M, which becomes 1/D, and s; then for each later place A_kl, A_lk and g_kl. */
    private final double[][] stars;

    private final int firstLink;
    private final int linkLength;
    private final double[] kept;
    private final double[] inverse;
    private double[] shares = new double[0];

    private FlowElimination(Fill fill, int size) {
        this.size = size;
        products = fill.pairs() * productsPerPair(size);
        square = size * size;
        place = fill.place();
        later = fill.later();
        firstLink = square + size;
        linkLength = 2 * square + size;
        stars = new double[place.length][];
        Arrays.setAll(stars, node -> new double[firstLink + later[node].length * linkLength]);
        kept = new double[square];
        inverse = new double[square];
    }

    /**
     * Prepares for blocks of a size, unless a solve would take more than {@code mostProducts} multiplications. Faces whose
     * {@code to} is not below {@code cells} make no link.
     */
    public static Optional<FlowElimination> plan(int cells, int[] from, int[] to, int size, double mostProducts) {
        return Fill.of(new Pattern(cells, from, to), mostProducts / productsPerPair(size))
                .map(fill -> new FlowElimination(fill, size));
    }

    private static double productsPerPair(int size) {
        return 2.0 * size * size * (size + 1);
    }

    public void clear() {
        for (double[] star : stars) {
            Arrays.fill(star, 0);
        }
    }

    /** Adds to a cell's s and M. */
    public void addToCell(int cell, double[] loss, double[] slope) {
        add(slope, 1, stars[place[cell]], 0);
        add(loss, 1, stars[place[cell]], square);
    }

    /** Adds the flow g + byFrom x_from - byTo x_to. */
    public void addFace(int from, int to, double[] flow, double[] byFrom, double[] byTo) {
        boolean forward = place[from] < place[to];
        int node = Math.min(place[from], place[to]);
        int link = firstLink + linkLength * Arrays.binarySearch(later[node], Math.max(place[from], place[to]));
        add(forward ? byFrom : byTo, 1, stars[node], link);
        add(forward ? byTo : byFrom, 1, stars[node], link + square);
        add(flow, forward ? 1 : -1, stars[node], link + 2 * square);
    }

    /** Returns x, cell after cell, and uses up what was added. A singular system gives entries that are not finite. */
    public double[] solve() {
        for (int node = 0; node < stars.length; node++) {
            findShares(node);
            for (int link = 0; link < later[node].length; link++) {
                passOn(node, link);
            }
        }
        double[] byPlace = new double[stars.length * size];
        for (int node = stars.length - 1; node >= 0; node--) {
            substitute(node, byPlace);
        }
        double[] x = new double[byPlace.length];
        for (int cell = 0; cell < place.length; cell++) {
            System.arraycopy(byPlace, place[cell] * size, x, cell * size, size);
        }
        return x;
    }

    private void findShares(int node) {
        double[] star = stars[node];
        int links = later[node].length;
        System.arraycopy(star, 0, inverse, 0, square);
        for (int link = 0; link < links; link++) {
            for (int entry = 0; entry < square; entry++) {
                inverse[entry] += star[firstLink + link * linkLength + entry];
            }
        }
        SmallMatrix.invertEquilibrated(size, inverse);
        if (shares.length < links * square) {
            shares = new double[2 * links * square];
        }
        Arrays.fill(shares, 0, links * square, 0);
        for (int link = 0; link < links; link++) {
            addProduct(star, firstLink + link * linkLength, inverse, 0, shares, link * square);
        }
        SmallMatrix.multiply(size, star, 0, inverse, 0, kept);
        for (int entry = 0; entry < square; entry++) {
            // In a row that M rules, the product cancels and the complement does not.
            if (kept[entry / size * (size + 1)] > 0.5) {
                kept[entry] = entry % (size + 1) == 0 ? 1 : 0;
                for (int link = 0; link < links; link++) {
                    kept[entry] -= shares[link * square + entry];
                }
            }
        }
        System.arraycopy(inverse, 0, star, 0, square);
    }

    /** Gives one neighbour its part of the cell, and its links to the neighbours after it. */
    private void passOn(int node, int link) {
        double[] star = stars[node];
        int[] neighbours = later[node];
        double[] near = stars[neighbours[link]];
        int[] beyond = later[neighbours[link]];
        int own = firstLink + link * linkLength;
        addProduct(kept, 0, star, own + square, near, 0);
        SmallMatrix.addProduct(size, shares, link * square, star, square, near, square);
        SmallMatrix.subtractProduct(size, kept, 0, star, own + 2 * square, near, square);
        int slot = 0;
        for (int other = link + 1; other < neighbours.length; other++) {
            while (beyond[slot] != neighbours[other]) {
                slot++;
            }
            int far = firstLink + other * linkLength;
            int joined = firstLink + slot * linkLength;
            addProduct(shares, other * square, star, own + square, near, joined);
            addProduct(shares, link * square, star, far + square, near, joined + square);
            SmallMatrix.addProduct(size, shares, link * square, star, far + 2 * square, near, joined + 2 * square);
            SmallMatrix.subtractProduct(
                    size, shares, other * square, star, own + 2 * square, near, joined + 2 * square);
        }
    }

    private void substitute(int node, double[] x) {
        double[] star = stars[node];
        double[] gain = kept;
        for (int i = 0; i < size; i++) {
            gain[i] = -star[square + i];
        }
        for (int link = 0; link < later[node].length; link++) {
            int own = firstLink + link * linkLength;
            for (int i = 0; i < size; i++) {
                gain[i] -= star[own + 2 * square + i];
            }
            SmallMatrix.addProduct(size, star, own + square, x, later[node][link] * size, gain, 0);
        }
        SmallMatrix.addProduct(size, star, 0, gain, 0, x, node * size);
    }

    private void addProduct(double[] a, int aAt, double[] b, int bAt, double[] sum, int sumAt) {
        for (int i = 0; i < square; i += size) {
            for (int j = 0; j < size; j++) {
                double product = 0;
                for (int k = 0; k < size; k++) {
                    product += a[aAt + i + k] * b[bAt + k * size + j];
                }
                sum[sumAt + i + j] += product;
            }
        }
    }

    private static void add(double[] terms, double sign, double[] sum, int at) {
        for (int k = 0; k < terms.length; k++) {
            sum[at + k] += sign * terms[k];
        }
    }
}
