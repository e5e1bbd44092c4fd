"""Addresses, and what the client makes of whatever answers. Only loopback is ever contacted."""

import socket
import time

import pytest

from phyg.acquisition.live import address as address_module
from phyg.acquisition.live import phone as phone_module
from phyg.acquisition.live.address import Address, candidates
from phyg.acquisition.live.phone import Phone
from phyg.acquisition.live.transport import Transport
from phyg.errors import InputError, UsageError
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.server import PhoneServer


def http(body, status="200 OK", headers=""):
    head = f"HTTP/1.1 {status}\r\nContent-Length: {len(body)}\r\nConnection: close\r\n{headers}\r\n"
    return head.encode() + body


def port_of(address):
    return int(address.rpartition(":")[2])


@pytest.fixture
def closed():
    """A port that is ours, and refuses connections."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{reserved.getsockname()[1]}"


@pytest.fixture
def silent():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"127.0.0.1:{listener.getsockname()[1]}"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("127.0.0.1", ["127.0.0.1:8080", "127.0.0.1:80", "127.0.0.1:8081"]),
        ("http://127.0.0.1/", ["127.0.0.1:8080", "127.0.0.1:80", "127.0.0.1:8081"]),
        ("127.0.0.1:", ["127.0.0.1:8080", "127.0.0.1:80", "127.0.0.1:8081"]),
        (" HTTP://127.0.0.1:8081/ ", ["127.0.0.1:8081"]),
        ("https://127.0.0.1:80/index.html?a#b", ["127.0.0.1:80"]),
        ("127,0,0,010:8080", ["127.0.0.10:8080"]),
        (
            "Anna-iPhone.invalid",
            ["anna-iphone.invalid:8080", "anna-iphone.invalid:80", "anna-iphone.invalid:8081"],
        ),
        ("niccolò.invalid:81", ["xn--niccol-8wa.invalid:81"]),
        ("::1", ["[::1]:8080", "[::1]:80", "[::1]:8081"]),
        ("http://0:0::1/", ["[::1]:8080", "[::1]:80", "[::1]:8081"]),
        ("[::1]", ["[::1]:8080", "[::1]:80", "[::1]:8081"]),
        ("http://[::1]:8081/", ["[::1]:8081"]),
        ("[::1%25lo]:80", ["[::1%lo]:80"]),
    ],
)
def test_addresses_as_people_type_them(typed, expected):
    assert [str(address) for address in candidates(typed)] == expected


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "",
            "http://",
            "127.0.1",
            "127.0.0.256",
            "127.0.0.1.8080",
            "8080",
            "0x7f.1",
            "0x7f000001",
        ),
        *("127.0.0.1:0", "127.0.0.1:65536", "127.0.0.1:abc", "127.0.0.1 8080", "[::1", "[x]:80"),
        *("ftp://a.invalid", "me@a.invalid", "a b", "a..b", "a\nb", "a" * 300, "\udcff", "http:"),
    ],
)
def test_what_is_no_address_is_refused(typed):
    with pytest.raises(UsageError, match="is not an address"):
        candidates(typed)


def test_the_usual_ports_are_tried_in_order(bench, closed, silent, impostor, monkeypatch):
    first, second = bench().address, bench(platform="ios").address
    web_server = impostor(lambda connection, _: connection.sendall(http(b"<html>")))

    def found(*addresses):
        monkeypatch.setattr(address_module, "USUAL_PORTS", [port_of(a) for a in addresses])
        with Phone("127.0.0.1") as phone:
            return phone.address

    assert found(first, second) == first
    assert [found(other, second) for other in (closed, silent, web_server)] == [second] * 3


def test_a_host_name_and_ipv6_reach_the_phone(bench, monkeypatch):
    port, look_up = port_of(bench().address), socket.getaddrinfo
    with monkeypatch.context() as patch:
        patch.setattr(socket, "getaddrinfo", lambda _, *rest: look_up("127.0.0.1", *rest))
        with Phone(f"http://phone.invalid:{port}/") as phone:
            assert phone.experiment == "Acceleration with g"
    try:
        server = PhoneServer(SimulatedPhone(), "::1")
    except InputError:
        pytest.skip("this machine has no IPv6 loopback")
    with server, Phone(server.address) as phone:
        assert phone.address == f"[::1]:{server.port}"


def test_an_unreachable_phone_gets_the_usual_causes(closed, silent, monkeypatch):
    monkeypatch.setattr(phone_module, "_SEARCH_SECONDS", 0.2)
    for address in (closed, silent):
        with pytest.raises(InputError) as refusal:
            Phone(address)
        causes = ("different networks", "client isolation", "remote access", "locked", "hotspot")
        assert all(words in str(refusal.value) for words in (address, *causes))


def test_a_name_lookup_that_hangs_is_not_waited_for(monkeypatch):
    finished = []

    def hang(*_):
        time.sleep(30)
        finished.append(True)
        raise socket.gaierror

    monkeypatch.setattr(phone_module, "_SEARCH_SECONDS", 0.2)
    monkeypatch.setattr(socket, "getaddrinfo", hang)
    with pytest.raises(InputError, match="No phone answers"):
        Phone("phone.invalid")
    assert not finished


def test_proxy_settings_are_ignored(bench, impostor, monkeypatch):
    asked = []
    proxy = impostor(lambda _, request: asked.append(request))
    for name in ("http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"):
        monkeypatch.setenv(name, f"http://{proxy}")
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    with Phone(bench().address) as phone:
        assert not phone.is_measuring()
    assert asked == []


def test_a_redirect_is_not_followed(impostor):
    asked = []
    elsewhere = impostor(lambda _, request: asked.append(request))
    reply = http(b"", "302 Found", f"Location: http://{elsewhere}/config\r\n")
    with pytest.raises(InputError, match="but it is not phyphox"):
        Phone(impostor(lambda connection, _: connection.sendall(reply)))
    assert asked == []


def test_a_huge_reply_is_cut_off(impostor):
    def flood(connection, _):
        connection.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
        for _ in range(100):
            connection.sendall(b" " * 1_000_000)

    with pytest.raises(InputError, match="more than 4 MB"):
        Phone(impostor(flood))


@pytest.mark.parametrize("start", [b"HTTP/1.1 200 OK\r\nX: ", http(b" " * 999)[:-999]])
def test_a_reply_that_trickles_is_cut_off(impostor, start):
    sent = []

    def trickle(connection, _):
        connection.sendall(start)
        for _ in range(900):
            connection.sendall(b" ")
            time.sleep(0.05)
        sent.append(True)

    transport = Transport(Address("127.0.0.1", port_of(impostor(trickle))))
    with pytest.raises(InputError, match="No phone answers"):
        transport.get("/", limit=10_000, silence=60, seconds=0.3)
    assert not sent


@pytest.mark.parametrize(
    "reply",
    [
        *(http(body) for body in (b"[]", b"{}", b'{"inputs":3}', b"\xff\xfe", b"<html>", b"")),
        *(b"SSH-2.0\r\n", b"", http(b"{}")[:-1], http(b"{}", "500 Oops")),
        b"HTTP/1.1 200 OK\r\nContent-Length: 1, 2\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n-5\r\nzz",
    ],
)
def test_something_else_at_the_address_is_refused(impostor, reply):
    with pytest.raises(InputError) as refusal:
        Phone(impostor(lambda connection, _: connection.sendall(reply)))
    assert refusal.value.code in ("not_phyphox", "unreachable")


@pytest.mark.parametrize(
    ("experiment", "code"),
    [
        ("linear_acceleration", "without_g"),
        ("gyroscope", "other_sensor"),
        ("gravity", "other_sensor"),
    ],
)
def test_the_wrong_experiment_is_told_which_to_open(bench, platform, experiment, code):
    with pytest.raises(InputError, match='open "Acceleration with g"') as refusal:
        Phone(bench(platform=platform, experiment=experiment).address)
    assert refusal.value.code == code


def test_a_phone_can_be_started_stopped_and_cleared(bench, platform):
    b = bench(platform=platform)
    with Phone(b.address) as phone:
        assert phone.device.resolution == (0.0024 if platform == "android" else None)
        for press, measuring in ((phone.start, True), (phone.stop, False)):
            press()
            b.now += 1
            assert phone.is_measuring() is measuring
        assert len(b.sim.readings()) > 50
        phone.clear()
        assert len(b.sim.readings()) == 0
