package searchlight.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import searchlight.embedded.Listener;
import searchlight.embedded.LocalKafka;
import searchlight.kafka.KafkaAccess;

/** A broker in a process of its own, which demands TLS and a SASL login. */
final class SecureBroker implements AutoCloseable {
    static final String PASSWORD = "b0329-and-54";
    static final String STORE_PASSWORD = "under-the-dish";

    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";

    private final Path folder;
    private final int port = Child.freePort();
    private Child process;

    SecureBroker(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        String[] keytool = Invocation.arguments(
                Path.of(System.getProperty("java.home"), "bin", "keytool"),
                "-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1 -storepass " + STORE_PASSWORD,
                "-keystore",
                keys(folder));
        new Child(folder, new ProcessBuilder(keytool)).succeeds();
        start();
    }

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[0]);
        var unused = new LocalKafka(
                folder.resolve("kafka"),
                new Listener(Listener.LOOPBACK, Integer.parseInt(args[1])),
                Map.of(
                        "listener.security.protocol.map",
                        "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "sasl.mechanism.inter.broker.protocol",
                        "PLAIN",
                        "listener.name.clients.plain.sasl.jaas.config",
                        LOGIN + " username=sky password=\"" + PASSWORD + "\" user_sky=\"" + PASSWORD + "\";",
                        "ssl.keystore.location",
                        keys(folder).toString(),
                        "ssl.keystore.password",
                        STORE_PASSWORD,
                        "ssl.truststore.location",
                        keys(folder).toString(),
                        "ssl.truststore.password",
                        STORE_PASSWORD));
        System.out.println("The broker is ready");
        Thread.currentThread().join();
    }

    void start() throws IOException, InterruptedException {
        process = new Child(
                folder, Child.java(folder, Child.CLASS_PATH, Child.QUICK, SecureBroker.class.getName(), folder, port));
        process.await("The broker is ready");
    }

    void kill() {
        process.kill();
    }

    /** The flags of a command that logs in with a password. */
    Object[] flags(String password) throws IOException {
        return new Object[] {"--kafka " + address() + " --kafka-config", properties(password)};
    }

    KafkaAccess access() throws IOException {
        return KafkaAccess.of(address(), KafkaAccess.DEFAULT_PREFIX, properties(PASSWORD));
    }

    @Override
    public void close() {
        kill();
    }

    private String address() {
        return Listener.LOOPBACK + ":" + port;
    }

    private Path properties(String password) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "client", ".properties"), """
                security.protocol=SASL_SSL
                sasl.mechanism=PLAIN
                sasl.jaas.config=%s username="sky" password="%s";
                ssl.truststore.location=%s
                ssl.truststore.password=%s
                """.formatted(
                        LOGIN, password, keys(folder), STORE_PASSWORD));
    }

    private static Path keys(Path folder) {
        return folder.resolve("keys.p12");
    }
}
