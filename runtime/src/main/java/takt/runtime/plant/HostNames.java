package takt.runtime.plant;

import java.util.List;
import java.util.Locale;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Mapping;
import takt.runtime.file.Text;

/** Reads a server's {@code hostNames}. One list has to suit both servers, so that a YAML anchor can share it. */
final class HostNames {
    private HostNames() {}

    /** In lower case; an IPv6 address has no brackets. */
    static List<String> read(Mapping server) {
        return server.optional("hostNames").list().stream()
                .flatMap(item -> item.parse(HostNames::parse).stream())
                .toList();
    }

    private static String parse(String text) throws BadValueException {
        boolean isName = text.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,252}");
        boolean isIpv6 = text.matches("([0-9A-Fa-f]{0,4}:){2,7}[0-9A-Fa-f]{0,4}");
        if (!isName && !isIpv6) {
            throw BadValueException.wrongType(
                    Text.quoted(text) + " is not a host name or an IP address",
                    "Give it without scheme and port, as in plc1.example or 192.0.2.7.");
        }
        return text.toLowerCase(Locale.ROOT);
    }
}
