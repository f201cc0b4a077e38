supra_test(parse)
supra_test(series)
supra_test(rest_state)
