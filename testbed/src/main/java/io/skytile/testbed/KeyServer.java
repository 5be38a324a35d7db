package io.skytile.testbed;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.commons.codec.binary.Base64;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.key.KeyProvider;
import org.apache.hadoop.crypto.key.KeyProviderCryptoExtension;
import org.apache.hadoop.crypto.key.KeyProviderFactory;
import org.apache.hadoop.util.JsonSerialization;
import org.apache.hadoop.util.KMSUtil;

/**
 * Stands in for Hadoop's KMS, with the three requests that encryption zones make, and asks for no
 * login. Its certificate is its own, so a client gets through only by {@code ssl-client.xml}.
 */
final class KeyServer {
  static final String URI_KEY = "hadoop.security.key.provider.path";
  static final String CLIENT_FILE = "ssl-client.xml";

  private static final String KEY = "testbed";
  private static final String PASSWORD = "testbed";

  private final KeyProviderCryptoExtension keys;

  private KeyServer(KeyProviderCryptoExtension keys) {
    this.keys = keys;
  }

  static void start(Layout layout, String address) throws Exception {
    Files.createDirectories(layout.keys());
    Configuration conf = new Configuration();
    KeyProvider store =
        KeyProviderFactory.get(
            URI.create("jceks://file" + layout.keys().resolve("zones.jceks")), conf);
    if (store.getMetadata(KEY) == null) {
      store.createKey(KEY, KeyProvider.options(conf));
      store.flush();
    }
    int port = URI.create(address).getPort();
    HttpsServer server = HttpsServer.create(new InetSocketAddress("127.0.0.1", port), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(certify(layout)));
    KeyServer keyServer =
        new KeyServer(KeyProviderCryptoExtension.createKeyProviderCryptoExtension(store));
    server.createContext("/kms", keyServer::serve);
    server.start();
  }

  private static SSLContext certify(Layout layout) throws Exception {
    Path identity = layout.keys().resolve("server.p12");
    if (!Files.exists(identity)) {
      String options =
          "-genkeypair -alias server -keyalg EC -dname CN=localhost -ext san=dns:localhost"
              + " -validity 3650 -storepass %s -keystore %s".formatted(PASSWORD, identity);
      ProcessBuilder keytool = new ProcessBuilder(options.split(" ")).inheritIO();
      keytool.command().add(0, Scripts.JAVA.resolveSibling("keytool").toString());
      if (keytool.start().waitFor() != 0) {
        throw new IOException("keytool made no certificate");
      }
    }
    KeyStore own = KeyStore.getInstance(identity.toFile(), PASSWORD.toCharArray());
    KeyStore trusted = KeyStore.getInstance("jks");
    trusted.load(null, null);
    trusted.setCertificateEntry("server", own.getCertificate("server"));
    Path trustStore = layout.keys().resolve("trusted.jks");
    try (OutputStream out = Files.newOutputStream(trustStore)) {
      trusted.store(out, PASSWORD.toCharArray());
    }
    Configuration client = new Configuration(false);
    client.set("ssl.client.truststore.location", trustStore.toString());
    client.set("ssl.client.truststore.password", PASSWORD);
    try (OutputStream out = Files.newOutputStream(layout.conf().resolve(CLIENT_FILE))) {
      client.writeXml(out);
    }
    KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(own, PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(managers.getKeyManagers(), null, null);
    return context;
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] json = JsonSerialization.writer().writeValueAsBytes(answer(exchange));
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(200, json.length);
      exchange.getResponseBody().write(json);
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
  }

  /** The paths are /kms/v1/key/NAME/_metadata, …/key/NAME/_eek and …/keyversion/VERSION/_eek. */
  private Object answer(HttpExchange exchange) throws IOException, GeneralSecurityException {
    if (exchange.getRequestMethod().equals("OPTIONS")) {
      return Map.of();
    }
    String[] path = exchange.getRequestURI().getPath().split("/");
    String name = path[4];
    if (path[5].equals("_metadata")) {
      KeyProvider.Metadata key = keys.getMetadata(name);
      return key == null
          ? Map.of()
          : Map.of(
              "cipher", key.getCipher(),
              "length", key.getBitLength(),
              "created", key.getCreated().getTime(),
              "versions", key.getVersions());
    }
    if (path[3].equals("key")) {
      return List.of(KMSUtil.toJSON(keys.generateEncryptedKey(name)));
    }
    Map<String, String> sent = JsonSerialization.mapReader().readValue(exchange.getRequestBody());
    return KMSUtil.toJSON(
        keys.decryptEncryptedKey(
            KeyProviderCryptoExtension.EncryptedKeyVersion.createForDecryption(
                sent.get("name"),
                name,
                Base64.decodeBase64(sent.get("iv")),
                Base64.decodeBase64(sent.get("material")))));
  }
}
