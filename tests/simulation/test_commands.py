from phyg.simulation.phone import SimulatedPhone


def test_a_late_stop_does_not_cancel_the_start_that_followed_it():
    seconds = [0.0]
    phone = SimulatedPhone(platform="android", clock=lambda: seconds[0])
    for moment, command in [(0.0, "stop"), (0.05, "start")]:
        seconds[0] = moment
        with phone.present():
            phone.obey(command)
    seconds[0] = 1.0
    with phone.present():
        assert phone.measuring
