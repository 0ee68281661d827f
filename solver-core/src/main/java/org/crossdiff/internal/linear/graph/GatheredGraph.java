package org.crossdiff.internal.linear.graph;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;

/**
 * A level's pieces on fewer ranks than made them. Pieces merge only within a rank, so the ranks' shares must be joined as they
 * grow thin. Each group of consecutive ranks sends its pieces to its first, and the others have none.
 */
final class GatheredGraph implements CoarseGraph {
    private static final long FIXED = -1;

    private final PieceGraph made;
    private final Ranks ranks;
    private final List<Piece> pieces = new ArrayList<>();
    private final Map<Long, Integer> nodeNamed = new HashMap<>();
    private final Tiling tiles;
    private final Ghosts ghosts;

    /** Pieces and their neighbours go by the {@linkplain Ghosts#name names} that they were made with. */
    private record Piece(
            long name,
            long order,
            double volume,
            long place,
            double stiffness,
            long[] neighbours,
            double[] transmissibilities,
            float[] ratios) {}

    /** All ranks must call. */
    GatheredGraph(PieceGraph made, int groupSize, Ranks ranks) {
        this.made = made;
        this.ranks = ranks;
        IntUnaryOperator leader = rank -> rank - rank % groupSize;
        ranks.deliver(new TreeMap<>(Map.of(leader.applyAsInt(ranks.rank()), packed())))
                .forEach(this::unpack);
        // Tiles must be compact again across the former cuts.
        pieces.sort(Comparator.comparingLong(Piece::order));
        pieces.forEach(piece -> nodeNamed.put(piece.name, nodeNamed.size()));
        tiles = TiledGraph.evenTiles(pieces.size());
        long[] names = pieces.stream()
                .flatMapToLong(piece -> Arrays.stream(piece.neighbours))
                .filter(name -> name != FIXED && !nodeNamed.containsKey(name))
                .sorted()
                .distinct()
                .toArray();
        Arrays.stream(names).forEach(name -> nodeNamed.put(name, nodeNamed.size()));
        nodeNamed.put(FIXED, nodeNamed.size());
        int[] owners = Arrays.stream(names).mapToInt(Ghosts::rankIn).map(leader).toArray();
        ghosts = Ghosts.along(owners, Routes.ask(ranks, owners, ghost -> names[ghost], (asker, name) -> node(name)));
    }

    /** Returns the way from the pieces as they were made to this graph's layout. All ranks must call. */
    Handover handover(RunLayout gathered, Workers workers) {
        RunLayout layout = RunLayout.of(made, workers);
        Routes cells = Routes.ask(
                ranks,
                pieces.stream().mapToInt(piece -> Ghosts.rankIn(piece.name)).toArray(),
                node -> pieces.get(node).name,
                (asker, name) -> layout.position[(int) name]);
        // Each is a node, and which of its links.
        int[][] links = IntStream.range(0, pieces.size())
                .boxed()
                .flatMap(node ->
                        IntStream.range(0, pieces.get(node).neighbours.length).mapToObj(slot -> new int[] {node, slot}))
                .toArray(int[][]::new);
        Routes entries = Routes.ask(
                ranks,
                Arrays.stream(links)
                        .mapToInt(link -> Ghosts.rankIn(pieces.get(link[0]).name))
                        .toArray(),
                link -> (pieces.get(links[link][0]).name << Integer.SIZE) | links[link][1],
                (asker, key) -> layout.entry(layout.position[(int) (key >> Integer.SIZE)], (int) key));
        return new Handover(
                layout,
                cells.placed(at -> at, node -> gathered.position[node]),
                entries.placed(
                        entry -> entry, link -> gathered.entry(gathered.position[links[link][0]], links[link][1])));
    }

    @Override
    public Tiling tiles() {
        return tiles;
    }

    @Override
    public Ghosts ghosts() {
        return ghosts;
    }

    @Override
    public int fixedNodes() {
        return 1;
    }

    @Override
    public Lattice lattice() {
        return made.lattice();
    }

    @Override
    public double stiffness(int node) {
        return pieces.get(node).stiffness;
    }

    @Override
    public Links links(int tile, Links buffer) {
        buffer.reset(tiles.first(tile), inTile(tile).size(), linksIn(tile));
        int link = 0;
        for (Piece piece : inTile(tile)) {
            for (int slot = 0; slot < piece.neighbours.length; slot++) {
                buffer.neighbour[link] = node(piece.neighbours[slot]);
                buffer.transmissibility[link++] = piece.transmissibilities[slot];
            }
            buffer.close(piece.volume, piece.place, link);
        }
        return buffer;
    }

    @Override
    public float[] ratios(int tile) {
        FloatBuffer all = FloatBuffer.allocate(linksIn(tile));
        inTile(tile).forEach(piece -> all.put(piece.ratios));
        return all.array();
    }

    private List<Piece> inTile(int tile) {
        return pieces.subList(tiles.first(tile), tiles.end(tile));
    }

    private int linksIn(int tile) {
        return inTile(tile).stream().mapToInt(piece -> piece.neighbours.length).sum();
    }

    private int node(long name) {
        return requireNonNull(nodeNamed.get(name));
    }

    private byte[] packed() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Links links = new Links();
        for (int tile = 0; tile < made.tiles().count(); tile++) {
            made.links(tile, links);
            float[] ratios = made.ratios(tile);
            ByteBuffer bytes = ByteBuffer.allocate(
                    links.cells * (3 * Long.BYTES + Integer.BYTES) + links.count() * (2 * Long.BYTES + Float.BYTES));
            for (int cell = 0; cell < links.cells; cell++) {
                bytes.putDouble(links.volume[cell]).putLong(links.place[cell]);
                bytes.putDouble(made.stiffness(links.first + cell)).putInt(links.degree(cell));
                for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                    bytes.putLong(nameOf(links.neighbour[link]))
                            .putDouble(links.transmissibility[link])
                            .putFloat(ratios[link]);
                }
            }
            all.writeBytes(bytes.array());
        }
        return all.toByteArray();
    }

    private long nameOf(int node) {
        if (node < made.cells()) {
            return Ghosts.name(ranks.rank(), node);
        }
        return node < made.firstFixed() ? made.ghosts().name(node - made.cells()) : FIXED;
    }

    private void unpack(int sender, byte[] packed) {
        ByteBuffer bytes = ByteBuffer.wrap(packed);
        for (int node = 0; bytes.hasRemaining(); node++) {
            double volume = bytes.getDouble();
            long place = bytes.getLong();
            double stiffness = bytes.getDouble();
            int degree = bytes.getInt();
            Piece piece = new Piece(
                    Ghosts.name(sender, node),
                    lattice().order(place),
                    volume,
                    place,
                    stiffness,
                    new long[degree],
                    new double[degree],
                    new float[degree]);
            for (int slot = 0; slot < degree; slot++) {
                piece.neighbours[slot] = bytes.getLong();
                piece.transmissibilities[slot] = bytes.getDouble();
                piece.ratios[slot] = bytes.getFloat();
            }
            pieces.add(piece);
        }
    }
}
