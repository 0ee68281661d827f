package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.toml.Fingerprint;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;

/** Finds the keys in which two versions of a case differ. */
final class Changes {
    private static final int MAX_SHOWN = 5;

    private Changes() {}

    /** Returns the first few that bear on results, each with its earlier value. */
    static List<String> between(Setting earlier, Setting now) {
        Map<String, Setting> before = new LinkedHashMap<>();
        Map<String, Setting> after = new LinkedHashMap<>();
        flatten(earlier, before);
        flatten(now, after);
        Set<String> keys = new LinkedHashSet<>(before.keySet());
        keys.addAll(after.keySet());
        Case.MAY_CHANGE.forEach(keys::remove);
        List<String> changes = new ArrayList<>();
        for (String key : keys) {
            Setting old = before.get(key);
            Setting current = after.get(key);
            if (changes.size() < MAX_SHOWN
                    && (old == null || current == null || !digest(old).equals(digest(current)))) {
                changes.add(key + " was " + (old == null ? "not given" : Spelling.shorten(TomlText.inline(old))));
            }
        }
        return changes;
    }

    private static void flatten(Setting setting, Map<String, Setting> into) {
        List<Setting> list = setting.list();
        if (list.isEmpty() || list.get(0).shape() != Setting.Shape.TABLE) {
            into.put(setting.key(), setting);
            return;
        }
        for (Setting member : setting.members().values()) {
            flatten(member, into);
        }
    }

    private static String digest(Setting setting) {
        Fingerprint fingerprint = new Fingerprint();
        fingerprint.add(setting);
        return fingerprint.toString();
    }
}
