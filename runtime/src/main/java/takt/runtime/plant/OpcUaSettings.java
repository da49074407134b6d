package takt.runtime.plant;

import java.util.List;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;

/**
 * The plant file's {@code opcua} section.
 *
 * @param bind the address to listen on
 * @param port 0 for any free port
 * @param anonymous the role of a client that gives no name
 * @param minSecurity the weakest endpoint that is offered
 * @param hostNames further names and addresses by which clients reach the controller, in lower case
 */
public record OpcUaSettings(String bind, int port, Role anonymous, Security minSecurity, List<String> hostNames) {
    /** What is done to each message. */
    public enum Security {
        NONE,
        SIGN,
        ENCRYPT
    }

    static OpcUaSettings read(Mapping keys) {
        String bind = keys.optional("bind").text().orElse("127.0.0.1");
        boolean loopback = ConsoleSettings.isLoopback(bind);
        Node anonymous = keys.optional("anonymous");
        Role role = anonymous.choice(Role.class).orElse(loopback ? Role.VIEWER : Role.NONE);
        boolean mayWrite = keys.optional("allowAnonymousControl").bool().orElse(false) || loopback;
        if (role.includes(Role.OPERATOR) && !mayWrite) {
            anonymous.error(
                    "beyond loopback, this lets clients operate the plant without logging in",
                    "Write none or viewer and add users with 'takt user', or add 'allowAnonymousControl: true'.");
        }
        return new OpcUaSettings(
                bind,
                keys.optional("port").integer(0, 65_535).orElse(4840),
                role,
                keys.optional("minSecurity").choice(Security.class).orElse(loopback ? Security.NONE : Security.ENCRYPT),
                HostNames.read(keys));
    }
}
