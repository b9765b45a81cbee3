import http.client
import threading

import pytest

from poibin.bundle import server as server_module
from poibin.bundle.errors import BuildError
from poibin.bundle.server import open_server


@pytest.fixture
def server(tmp_path):
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "site/assets").mkdir(parents=True)
    (tmp_path / "site/index.html").write_text("page")
    (tmp_path / "site/sw.js").write_text("script")
    with open_server(tmp_path / "site", 0) as opened:
        threading.Thread(target=opened.serve_forever, args=[0.01], daemon=True).start()
        yield opened
        opened.shutdown()


def get(server, path):
    connection = http.client.HTTPConnection(*server.server_address)
    connection.request("GET", path)
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def test_it_serves_on_loopback_alone(server):
    assert server.server_address[0] == "127.0.0.1"
    assert get(server, "/poibin/").text == "page"
    assert get(server, "/poibin/sw.js").headers["Content-Type"] == "text/javascript"


@pytest.mark.parametrize(("path", "to"), [("/", "/poibin/"), ("/poibin", "/poibin/"), ("/sw.js", "/poibin/sw.js")])
def test_the_root_leads_to_the_site(server, path, to):
    assert get(server, path).headers["Location"] == to


@pytest.mark.parametrize("path", ["/poibin/../secret.txt", "/poibin/%2e%2e/secret.txt", "/poibin/assets/"])
def test_nothing_else_is_served(server, path):
    assert get(server, path).status == 404


def test_a_taken_port_is_refused_if_asked_for_and_avoided_if_not(server, tmp_path, monkeypatch):
    with pytest.raises(BuildError, match="in use"):
        open_server(tmp_path, server.server_port)
    monkeypatch.setattr(server_module, "DEFAULT_PORT", server.server_port)
    with open_server(tmp_path, None) as other:
        assert other.server_port != server.server_port


def test_an_impossible_port_is_refused(tmp_path):
    with pytest.raises(BuildError, match="0 to 65535"):
        open_server(tmp_path, 70000)
