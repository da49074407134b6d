package takt.console;

import static org.assertj.core.api.Assertions.assertThat;
import static takt.console.Rig.as;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import takt.runtime.file.Problem;
import takt.runtime.plant.ConsoleSettings;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Role;

/** Starting, TLS, and a controller that does not scan. */
class ServerTest {
    private static final String TLS = "tls: { certificate: console.crt, key: console.key }";

    @TempDir
    Path folder;

    private static String pem(String kind, byte[] bytes) {
        return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(kind, Base64.getMimeEncoder().encodeToString(bytes));
    }

    /** Writes a certificate and its key, and returns what trusts them. */
    private SSLContext certify() throws Exception {
        Path file = folder.resolve("store.p12");
        List<String> command = new ArrayList<>(
                List.of(System.getProperty("java.home") + "/bin/keytool", "-keystore", file.toString()));
        command.addAll(List.of(
                "-genkeypair -alias a -keyalg EC -dname CN=plc -ext san=ip:127.0.0.1 -storepass secret".split(" ")));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        char[] password = "secret".toCharArray();
        KeyStore store = KeyStore.getInstance(file.toFile(), password);
        Files.writeString(
                folder.resolve("console.crt"),
                pem("CERTIFICATE", store.getCertificate("a").getEncoded()));
        Files.writeString(
                folder.resolve("console.key"),
                pem("PRIVATE KEY", store.getKey("a", password).getEncoded()));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    private List<Problem> fileProblems(String keys) {
        return new ConsoleFiles(Rig.load(folder, keys, new Pump()).orThrow()).problems();
    }

    @Test
    void withTlsAndNoAnonymousRoleNothingOfThePlantShowsBeforeALogin() throws Exception {
        SSLContext trust = certify();
        try (Rig rig = new Rig(folder, TLS + ", anonymous: none")) {
            rig.client = Rig.clientBuilder().sslContext(trust).build();
            rig.controller.start();
            assertThat(rig.server.url()).startsWith("https://127.0.0.1:");
            for (String route :
                    "/metrics plant status alarms values watch programs sources mimic list timing history/audit"
                            .split(" ")) {
                assertThat(rig.get(route).verdict()).as(route).isEqualTo("401 loginRequired");
            }
            assertThat(rig.get("/").status()).isEqualTo(200);
            assertThat(rig.get("/health").status()).isEqualTo(200);
            assertThat(rig.get("status", as("viewer")).at("/system/state")).isEqualTo("run");
            assertThat(rig.post("login", "{'user': 'viewer', 'password': '" + Rig.PASSWORD + "'}")
                            .header("Set-Cookie"))
                    .startsWith("__Host-")
                    .contains("Secure");
        }

        byte[] other = KeyPairGenerator.getInstance("EC")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        Files.writeString(folder.resolve("console.key"), pem("PRIVATE KEY", other));
        assertThat(fileProblems(TLS)).singleElement().asString().contains("console.key", "made together");
        Files.writeString(folder.resolve("console.crt"), "nonsense");
        assertThat(fileProblems(TLS)).singleElement().asString().contains("console.crt", "not a certificate");
    }

    /** The file is only read: nothing listens. */
    @Test
    void beyondLoopbackTakesTlsAndALogin() {
        assertThat(Rig.load(folder, "bind: 0.0.0.0, anonymous: viewer", new Pump())
                        .problems()
                        .toString())
                .contains("needs TLS", "everyone has to log in");
        assertThat(Rig.load(folder, "bind: 0.0.0.0, " + TLS, new Pump())
                        .orThrow()
                        .console()
                        .orElseThrow()
                        .anonymous())
                .isEqualTo(Role.NONE);
    }

    /** The file is only read: nothing listens. */
    @Test
    void hostNamesAreThoseOfOpcUaAndTheFirstIsShown() throws Exception {
        String keys = "bind: 0.0.0.0, " + TLS + ", hostNames: &names ['2001:db8::7', PLC_1.example, 192.0.2.7] }\n"
                + "opcua: { hostNames: *names";
        Plant plant = Rig.load(folder, keys, new Pump()).orThrow();
        ConsoleSettings settings = plant.console().orElseThrow();

        assertThat(settings.hostNames())
                .containsExactly("2001:db8::7", "plc_1.example", "192.0.2.7")
                .isEqualTo(plant.opcUa().orElseThrow().hostNames());
        assertThat(ConsoleServer.shownHost(settings, new ConsoleFiles(plant))).isEqualTo("[2001:db8::7]");
    }

    @Test
    void whileNoScanRunsNoValueIsGivenAndNoCommandIsQueued() throws Exception {
        try (Rig rig = new Rig(folder, "anonymous: operator")) {
            assertThat(rig.get("values?tag=vars").verdict()).isEqualTo("503 unavailable");
            rig.controller.step();
            assertThat(rig.get("values?tag=vars").status()).isEqualTo(200);

            rig.advance(Duration.ofSeconds(3));
            for (String route : List.of("values?tag=vars", "status", "alarms", "/metrics", "/health")) {
                assertThat(rig.get(route).status()).as(route).isEqualTo(503);
            }
            assertThat(rig.post("write", "{'tag': 'vars.mode', 'value': 'off'}").verdict())
                    .isEqualTo("503 unavailable");
            rig.controller.step();
            assertThat(rig.get("values?tag=vars").at("/tags/vars.mode/value")).isEqualTo("auto");
        }
    }
}
