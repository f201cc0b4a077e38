import xarray as xr

with xr.open_dataset("small.h5") as result:
    print(result.attrs["potential"], result.energy_integral.dims)

    chain = result.sel(omega=0.9, amplitude=1.03)
    print(f"E_T = {float(chain.energy_integral):.0f}")
    print("failed chains:", int((result.status != 0).sum()))

    for omega, threshold in result.threshold.to_series().items():
        print(f"omega = {omega}: A_s = {threshold}")
