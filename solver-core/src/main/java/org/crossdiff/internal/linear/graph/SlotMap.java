package org.crossdiff.internal.linear.graph;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** By entry, which of its piece's links it becomes. An entry that is given none lies within a piece, or is padding. */
final class SlotMap {
    private static final int LARGE = 255;

    /** One more than the slot. The few that do not fit a byte, as around a large inclusion, are kept apart. */
    private final byte[] codes;

    private final Map<Integer, Integer> large = new ConcurrentHashMap<>();

    SlotMap(int entries) {
        codes = new byte[entries];
    }

    void put(int entry, int slot) {
        codes[entry] = (byte) Math.min(LARGE, slot + 1);
        if (slot + 1 >= LARGE) {
            large.put(entry, slot);
        }
    }

    /** Lists the entries in a range that have a slot, and those slots. Returns their count, and may write one more. */
    int listOuter(int from, int to, int[] entries, int[] slots) {
        int count = 0;
        // Half of all entries have none, so a branch could not be foretold.
        for (int entry = from; entry < to; entry++) {
            int code = codes[entry] & 0xFF;
            entries[count] = entry;
            slots[count] = code - 1;
            count += -code >>> 31;
        }
        for (int k = large.isEmpty() ? count : 0; k < count; k++) {
            slots[k] = slots[k] + 1 == LARGE ? large.getOrDefault(entries[k], 0) : slots[k];
        }
        return count;
    }
}
