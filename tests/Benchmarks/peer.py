"""The same Poisson GLM with pandas and scikit-learn: python3 peer.py BOOK.db. Prints its times and deviance as JSON."""
import json
import sqlite3
import sys
from time import perf_counter

import numpy
import pandas
import scipy.special
import sklearn.linear_model
import sklearn.preprocessing

with sqlite3.connect(sys.argv[1]) as database:
    book = pandas.read_sql_query("SELECT * FROM t", database)
claims, exposure = book.pop("claims").to_numpy(), book.pop("exposure").to_numpy()
design = sklearn.preprocessing.OneHotEncoder(drop="first").fit_transform(book)

glm = sklearn.linear_model.PoissonRegressor(alpha=0, solver="newton-cholesky", tol=1e-8)
before = perf_counter()
glm.fit(design, claims / exposure, sample_weight=exposure)
after = perf_counter()

expected = exposure * glm.predict(design)
deviance = 2 * numpy.sum(scipy.special.xlogy(claims, claims / expected) - claims + expected)
json.dump({"seconds": {"fit": after - before, "deviance": perf_counter() - after}, "deviance": deviance}, sys.stdout)
