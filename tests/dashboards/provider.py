"""An OpenID Connect provider on loopback, which signs in whoever the test names."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwk, jwt


@contextmanager
def providing(claims):
    key, asked = jwk.RSAKey.generate_key(2048, {"kid": "1"}), {}

    class Handler(BaseHTTPRequestHandler):
        def answer(self, document, status=200, **headers):
            self.send_response(status)
            for name, value in {"Content-Type": "application/json", **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(json.dumps(document).encode())

        def do_GET(self):
            url = urlsplit(self.path)
            if url.path == "/authorization":
                asked.update(parse_qsl(url.query))
                back = urlencode({"code": "code", "state": asked["state"]})
                self.answer({}, 302, Location=f"{asked['redirect_uri']}?{back}")
            elif url.path == "/keys":
                self.answer({"keys": [key.as_dict(private=False)]})
            else:
                ends = {f"{name}_endpoint": f"{issuer}/{name}" for name in ("authorization", "token")}
                self.answer({"issuer": issuer, "jwks_uri": f"{issuer}/keys", **ends})

        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            now = int(time.time())
            about = {"iss": issuer, "aud": asked["client_id"], "nonce": asked["nonce"], "iat": now, "exp": now + 600}
            token = jwt.encode({"alg": "RS256", "kid": "1"}, {**about, "sub": claims["email"], **claims}, key)
            self.answer({"access_token": "token", "token_type": "Bearer", "id_token": token})

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        issuer = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield issuer
        finally:
            server.shutdown()
