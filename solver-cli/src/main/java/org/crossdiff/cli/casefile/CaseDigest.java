package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.toml.Fingerprint;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Mixture;

/**
 * Digests all of a case but the keys that a resumed run may change. Checkpoints hold the digest, so the keys named here
 * keep their order and form. Any other key follows them, and so needs no mention.
 */
final class CaseDigest {
    private final Setting root;
    private final Fingerprint fingerprint = new Fingerprint();

    /** The keys that have been added or that do not count. */
    private final List<String> settled = new ArrayList<>(Case.MAY_CHANGE);

    private CaseDigest(Setting root) {
        this.root = root;
    }

    /** Files count by their content, and not by name. */
    static String of(Setting root, Mixture mixture, Optional<Flow> flow, boolean startsFromTable, Context context) {
        CaseDigest digest = new CaseDigest(root);
        digest.addMixture(mixture);
        digest.addSection("mesh", true);
        digest.addSection("initial", startsFromTable);
        digest.addSection("boundary", false);
        digest.addSection("reaction", false);
        digest.addSection("probe", false);
        // The order of the boundaries is that of the history's columns.
        digest.fingerprint.add(root.section("boundary").members().keySet().toString());
        digest.fingerprint.add(context.filesDigest());
        digest.addKeys("time", "step", "tolerance", "order");
        digest.addKeys("output", "times", "every");
        digest.fingerprint.add(root.section("solver"));
        digest.settled.add("solver");
        flow.ifPresent(digest::addFlow);
        digest.addUnsettled(root);
        if (root.has("material")) {
            // The later of two materials wins.
            digest.fingerprint.add(root.section("material").members().keySet().toString());
        }
        if (context.usesMoles()) {
            digest.fingerprint.add(mixture.concentration().orElseThrow());
        }
        return digest.fingerprint.toString();
    }

    /** A constant friction counts by its values, however they were given. */
    private void addMixture(Mixture mixture) {
        settled.addAll(List.of("species", "gas.temperature", "gas.pressure"));
        if (mixture.pairLaws().isEmpty()) {
            settled.addAll(List.of("friction", "diffusivity"));
        }
        for (int i = 0; i < mixture.species().size(); i++) {
            String name = mixture.species().get(i);
            fingerprint.add(name);
            for (int j = 0; j < i; j++) {
                fingerprint.add(mixture.friction(i, j));
            }
            for (String key : List.of("formula", "rings", "molar_mass", "volume")) {
                settled.add("gas." + Setting.spell(Spelling.shorten(name)) + "." + key);
            }
        }
    }

    private void addFlow(Flow flow) {
        addSection("flow", true);
        if (flow.model() == Flow.Model.DUSTY_GAS) {
            fingerprint.add(flow.temperature());
            fingerprint.add(flow.pressure());
            new TreeMap<>(flow.molarMasses()).values().forEach(mass -> fingerprint.add(mass.doubleValue()));
        }
    }

    private void addSection(String name, boolean namesFile) {
        settled.add(name);
        fingerprint.add(name);
        Setting section = root.find(name);
        Map<String, Setting> members = new TreeMap<>(section == null ? Map.of() : section.members());
        if (namesFile) {
            members.remove("file");
            members.remove("image");
        }
        for (Map.Entry<String, Setting> member : members.entrySet()) {
            fingerprint.add(member.getKey());
            fingerprint.add(member.getValue());
        }
    }

    private void addKeys(String section, String... names) {
        for (String name : names) {
            Setting setting = root.section(section).find(name);
            if (setting != null) {
                add(setting);
            }
        }
    }

    private void addUnsettled(Setting table) {
        for (Setting member : new TreeMap<>(table.members()).values()) {
            if (settled.contains(member.key())) {
                continue;
            }
            if (isPartlySettled(member)) {
                addUnsettled(member);
            } else {
                add(member);
            }
        }
    }

    private boolean isPartlySettled(Setting table) {
        String prefix = table.key() + ".";
        return settled.stream().anyMatch(key -> key.startsWith(prefix));
    }

    private void add(Setting setting) {
        settled.add(setting.key());
        fingerprint.add(setting.key());
        fingerprint.add(setting);
    }
}
