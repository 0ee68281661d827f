package org.crossdiff.cli.toml;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The members of a long list, keyed 1, 2, 3... and made on demand. They can be replaced, but not added or removed. */
final class ListMembers extends AbstractMap<String, Setting> {
    private final int size;
    private final IntFunction<Setting> maker;
    private final Map<Integer, Setting> replaced = new HashMap<>();

    ListMembers(int size, IntFunction<Setting> maker) {
        this.size = size;
        this.maker = maker;
    }

    /** Returns a member by its index from 0. */
    Setting at(int index) {
        Setting member = replaced.isEmpty() ? null : replaced.get(index);
        return member == null ? maker.apply(index) : member;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return indexOf(key) >= 0;
    }

    @Override
    public @Nullable Setting get(@Nullable Object key) {
        return containsKey(key) ? at(indexOf(key)) : null;
    }

    @Override
    public Setting put(String key, Setting member) {
        Setting earlier = at(indexOf(key));
        replaced.put(indexOf(key), member);
        return earlier;
    }

    @Override
    public Set<Entry<String, Setting>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public Iterator<Entry<String, Setting>> iterator() {
                return IntStream.range(0, size)
                        .mapToObj(index -> Map.entry(String.valueOf(index + 1), at(index)))
                        .iterator();
            }
        };
    }

    private int indexOf(@Nullable Object key) {
        if (!(key instanceof String name) || name.isEmpty() || name.length() > 9 || name.charAt(0) == '0') {
            return -1;
        }
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) < '0' || name.charAt(i) > '9') {
                return -1;
            }
        }
        int number = Integer.parseInt(name);
        return number <= size ? number - 1 : -1;
    }
}
