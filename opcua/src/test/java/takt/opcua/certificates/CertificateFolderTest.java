package takt.opcua.certificates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import takt.opcua.Issuer;
import takt.runtime.storage.StorageHealth;

class CertificateFolderTest {
    private static final Instant NOW = Instant.parse("2031-05-01T12:00:00Z");

    private final StorageHealth health = new StorageHealth();

    @TempDir
    Path data;

    @Test
    void theServersCertificateIsMadeOnceAndItsKeyIsPrivate() throws Exception {
        ServerCertificate first = open(NOW, "plc_1.example", "192.0.2.7", "2001:db8::7");
        first.certificate().verify(first.keys().getPublic());
        assertThat(Certificates.expiry(first.certificate())).isEqualTo("2051-05-01");
        assertThat(Certificates.alternativeNames(first.certificate(), Certificates.DNS_NAME))
                .containsExactly("plc_1.example", "localhost");
        assertThat(Certificates.alternativeNames(first.certificate(), Certificates.IP_ADDRESS))
                .containsExactly("192.0.2.7", "2001:db8:0:0:0:0:0:7");
        Path key = data.resolve("opcua/server.key");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
                .isEqualTo("rw-------");

        Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-r--r--"));
        assertThat(open(NOW, "2001:db8::7").certificate()).isEqualTo(first.certificate());
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
                .isEqualTo("rw-------");
        assertThat(health.summary()).isEmpty();
    }

    @Test
    void aNewNameOrTheEndOfItsTimeRenewsIt() throws Exception {
        ServerCertificate withoutClock = open(Instant.EPOCH, "a.example");
        ServerCertificate renewed = open(NOW, "a.example");
        renewed.certificate().checkValidity(Date.from(NOW));
        ServerCertificate renamed = open(NOW, "b.example");
        assertThat(Certificates.alternativeNames(renamed.certificate(), Certificates.DNS_NAME))
                .contains("a.example", "b.example");
        assertThat(renamed.applicationUri()).isEqualTo(withoutClock.applicationUri());
        assertThat(folder().server()).contains(renamed.certificate());
    }

    @Test
    void aUsersOwnCertificateIsNeverReplaced() throws Exception {
        X509Certificate own = Issuer.issue("plc", "works", Issuer.KEYS, 30, false);
        folder().write(
                        folder().serverKey(),
                        Certificates.pem("PRIVATE KEY", Issuer.KEYS.getPrivate().getEncoded()),
                        true);
        Files.write(folder().serverCertificate(), own.getEncoded());
        ServerCertificate opened = open(NOW, "unnamed.example");
        assertThat(opened.certificate()).isEqualTo(own);
        assertThat(opened.applicationUri()).isEqualTo("urn:plc");
    }

    @Test
    void aDamagedKeyIsReportedAndKeptWhileATemporaryOneServes() throws Exception {
        ServerCertificate first = open(NOW);
        Files.writeString(folder().serverKey(), "lost");
        assertThat(open(NOW).certificate()).isNotEqualTo(first.certificate());
        assertThat(health.summary()).contains("server.key is not an unencrypted RSA key", "temporary certificate");
        assertThat(folder().serverKey()).hasContent("lost");
        assertThat(folder().server()).contains(first.certificate());
    }

    @Test
    void strangersCannotFillTheDisk() throws Exception {
        CertificateFolder folder = folder();
        folder.reject(Issuer.selfSigned("first"));
        for (int i = 0; i < CertificateFolder.MAX_REJECTED + 5; i++) {
            Files.write(data.resolve("opcua/rejected/" + i + ".der"), new byte[1]);
        }
        X509Certificate last = Issuer.selfSigned("last");
        folder.reject(last);
        assertThat(data.resolve("opcua/rejected").toFile().list()).hasSize(CertificateFolder.MAX_REJECTED);
        assertThat(folder.rejected()).contains(last);
    }

    @Test
    void aShortKeyIsAFlaw() throws Exception {
        X509Certificate weak = Issuer.issue("weak", "weak", Issuer.keys(1024), 30, false);
        assertThat(TrustList.flaw(weak, Instant.now()).orElseThrow().reason()).contains("2048 to 4096 bits");
    }

    /** The sample has no key: one in a repository would look like a leaked secret. */
    @Test
    void aFolderOfFormat1Opens() throws Exception {
        CertificateFolder sample = CertificateFolder.open(
                Path.of(getClass().getResource("format-1").toURI()));
        assertThat(Certificates.applicationUri(sample.server().orElseThrow())).startsWith("urn:takt:server:");
        X509Certificate panel = sample.trusted().certificates().get(0);
        X509Certificate laptop = sample.rejected().get(0);
        assertThat(Certificates.subject(panel)).isEqualTo("CN=Sample panel");
        assertThat(sample.trusted().distrust(List.of(panel))).isEmpty();
        assertThat(sample.trusted().distrust(List.of(laptop))).isPresent();
        assertThat(sample.find(Certificates.thumbprint(laptop).substring(0, 8))).isEqualTo(laptop);
    }

    @Test
    void aNewerFormatIsRefused() throws Exception {
        Files.writeString(Files.createDirectory(data.resolve("opcua")).resolve("version"), "takt-opcua 2\n");
        assertThatThrownBy(this::folder).hasMessageContaining("has format 2").hasMessageContaining("newer Takt");
    }

    private CertificateFolder folder() throws IOException {
        return CertificateFolder.open(data);
    }

    private ServerCertificate open(Instant now, String... hosts) throws IOException {
        return ServerCertificate.open(folder(), List.of(hosts), List.of("localhost"), now, health);
    }
}
