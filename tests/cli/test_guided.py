"""`phyg live --method`, against a simulated phone."""

import io

import numpy as np
import pytest

from phyg import Recording
from phyg.acquisition.live.capture import Capture, Snapshot
from phyg.acquisition.live.phone import Phone, Terms
from phyg.methods.pendulum import METHOD
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.sensor import SimulatedSensor
from phyg.simulation.server import PhoneServer

G = 9.79


def live(run, tmp_path, arguments, **played):
    simulated = SimulatedPhone(SimulatedSensor(offset=(0, 0, 0.3)), g=G, **{"speed": 20, **played})
    with PhoneServer(simulated) as server:
        return run("live", server.address, *arguments, "--save", tmp_path / "a.csv", "--json")


def test_poses_end_by_themselves(run, tmp_path):
    done = live(run, tmp_path, ["--method=poses"], motion="poses", speed=10)
    assert done.err.index("face up") < done.err.index("face down")
    assert done.json[0]["full"]["value"] == pytest.approx(G, abs=0.005)


@pytest.mark.parametrize(
    "experiment, options", [("gyroscope", []), ("magnetic_field", ["--ball=40mm", "--amplitude=4"])]
)
def test_a_pendulum_is_counted_and_its_capture_gives_the_same(run, tmp_path, experiment, options):
    options = ["--length=80cm", *options]
    done = live(
        run,
        tmp_path,
        ["--method=pendulum", *options],
        motion="pendulum",
        experiment=experiment,
        length=0.8,
    )
    (result,) = done.json
    assert result["swings"][0]["cycles"] >= 29
    assert result["full"]["value"] == pytest.approx(G, rel=0.001)
    again = run("pendulum", tmp_path / "a.csv", *options, "--json").json[0]
    assert again["full"]["value"] == pytest.approx(result["full"]["value"], rel=1e-7)


def test_each_length_waits_for_the_user_and_has_its_own_file(run, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))
    options = ["--method=pendulum", "--duration=30", *["--length=1"] * 3]
    done = live(run, tmp_path, options, motion="pendulum", experiment="gyroscope")
    assert [swing["source"] for swing in done.json[0]["swings"]] == ["a.csv", "a-2.csv"]


@pytest.mark.parametrize(
    "options", [["--method=pendulum"], ["--length=1"], ["--method=poses", "--from=1"]]
)
def test_wrong_options_are_refused_before_the_phone_is_started(run, tmp_path, options):
    assert live(run, tmp_path, options).status == 2
    assert not (tmp_path / "a.csv").exists()


@pytest.mark.parametrize(
    "options, angle", [({}, 10), ({"ball": 0.04}, 4), ({"ball": 0.04, "amplitude": 6}, 6)]
)
def test_the_guidance_asks_for_the_angle_that_will_be_used(options, angle):
    step = METHOD.load().next_step(Snapshot(), None, METHOD.read({"length": 1, **options}))
    assert f"about {angle}°" in step.instruction


def test_a_strong_magnet_is_not_taken_for_a_broken_sensor():
    time = np.arange(0, 60, 0.02)
    field = Recording(time, np.full((time.size, 3), 3000.0))
    simulated = SimulatedPhone(replay=field, speed=20)
    simulated.experiment = "magnetic_field"
    with PhoneServer(simulated) as server:
        capture = Capture(Phone(server.address, _terms=Terms(("magnetic_field",))), samples=50)
        capture.run()
    assert capture.motion().values.min() == 3000
