\\ The squared length of the shortest dual vector in t dimensions.
shortest(a, m, t) = {
    my(basis = matid(t));
    basis[1, 1] = m;
    for(j = 2, t, basis[1, j] = -lift(Mod(a, m)^(j - 1)));
    basis *= qflll(basis);
    norml2(basis * qfminim(basis~ * basis, , 1, 2)[3][, 1]);
}
