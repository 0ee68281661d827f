package org.crossdiff.cli.casefile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.nio.file.Path;
import java.util.Optional;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.model.Mixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaseDigestTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"novel", "novel.key", "time.novel", "output.novel", "gas.novel", "gas.A.novel", "mesh.novel"})
    void aKeyThatNoListNamesMustNotChange(String key) {
        assertNotEquals(digest(""), digest(key + " = 1"));
        assertNotEquals(digest(key + " = 1"), digest(key + " = 2"));
        assertEquals(digest(key + " = 1"), digest(key + " = 1.0"));
    }

    @Test
    void aNewSectionCountsThoughItIsEmpty() {
        assertNotEquals(digest(""), digest("[novel]"));
    }

    @Test
    void theListedKeysMayChange() {
        for (String key : Case.MAY_CHANGE) {
            assertEquals(digest(""), digest(key + " = 1"), key);
        }
    }

    private static String digest(String text) {
        Setting root = TomlText.settings(text, new Setting.Origin("case", 0, false));
        return CaseDigest.of(
                root,
                Mixture.of("A", "B").friction("A", "B", 1).build(),
                Optional.empty(),
                false,
                new Context(Path.of("case.toml"), Ranks.ONE));
    }
}
