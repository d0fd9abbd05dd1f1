// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=row form=transformed stages=6 order=4 embedded_order=3 dae_order=4 dense_order=3 digits=16
// name: "Smith4Loose"
// source: "Derived by Rowsmith from a recipe, and tuned to pendulum5, pendulum, "
//         "hires, robertson, vanderpol, oregonator, prothero-stiff, index2, rectifier, "
//         "transistor"
// command: "rowsmith tune recipes/smith4loose.json --problem pendulum5 pendulum "
//          "hires robertson vanderpol oregonator prothero-stiff index2 circuits "
//          "--validate mechanisms/ozone-layer.json --error 2e-3,5e-4 --controller "
//          "rowsmith --batch 2 --overshoot 5 --seed 0 --first-start 52 --starts "
//          "1 --generations 80 --digits 100"
//
// For C++11 and later. The stepper is rosenbrock4<double, pinned_coefficients<double>> of
// boost::numeric::odeint.
// Note: Boost's dense output has no term for stage 6. Without it the table's has order 3.

#ifndef PINNED_ODEINT_HPP
#define PINNED_ODEINT_HPP

template <class Value> struct pinned_coefficients {
    typedef Value value_type;
    typedef unsigned short order_type;
    static const order_type stepper_order = 4;
    static const order_type error_order = 3;

    const Value gamma = static_cast<Value>(0.27050763460251803);
    const Value c2 = static_cast<Value>(0.3841153859541875);
    const Value c3 = static_cast<Value>(0.3841153859541875);
    const Value c4 = static_cast<Value>(0.6786229897758438);
    const Value d1 = static_cast<Value>(0.27050763460251803);
    const Value d2 = static_cast<Value>(-0.10928538906679242);
    const Value d3 = static_cast<Value>(0.09008465956455247);
    const Value d4 = static_cast<Value>(-0.09630892332983525);
    const Value a21 = static_cast<Value>(1.4199798335400178);
    const Value a31 = static_cast<Value>(1.4199798335400178);
    const Value a32 = static_cast<Value>(0.0);
    const Value a41 = static_cast<Value>(2.988943925476868);
    const Value a42 = static_cast<Value>(1.8125778113783815);
    const Value a43 = static_cast<Value>(0.7568337405659773);
    const Value a51 = static_cast<Value>(2.9315658644361338);
    const Value a52 = static_cast<Value>(1.5652649920036406);
    const Value a53 = static_cast<Value>(4.044342088456062);
    const Value a54 = static_cast<Value>(-0.1424215461895653);
    const Value c21 = static_cast<Value>(-5.19024584432561);
    const Value c31 = static_cast<Value>(-1.3608670127053693);
    const Value c32 = static_cast<Value>(2.734622810777131);
    const Value c41 = static_cast<Value>(-3.0981059791031202);
    const Value c42 = static_cast<Value>(-1.3251440009964615);
    const Value c43 = static_cast<Value>(-7.357389084321336);
    const Value c51 = static_cast<Value>(0.3292898141444067);
    const Value c52 = static_cast<Value>(-4.838875376080035);
    const Value c53 = static_cast<Value>(-8.98740904074766);
    const Value c54 = static_cast<Value>(8.392432134998337);
    const Value c61 = static_cast<Value>(0.6661510425027631);
    const Value c62 = static_cast<Value>(-6.267200362022957);
    const Value c63 = static_cast<Value>(-6.817920119089641);
    const Value c64 = static_cast<Value>(12.988644422573689);
    const Value c65 = static_cast<Value>(-6.186794502249356);
    const Value d21 = static_cast<Value>(5.1394607558951755);
    const Value d22 = static_cast<Value>(9.126316605309466);
    const Value d23 = static_cast<Value>(-13.052360337348267);
    const Value d24 = static_cast<Value>(-8.129331106431806);
    const Value d25 = static_cast<Value>(1.3114153257888035);
    const Value d31 = static_cast<Value>(-1.3976648875710762);
    const Value d32 = static_cast<Value>(-14.4391610475841);
    const Value d33 = static_cast<Value>(11.206694705812952);
    const Value d34 = static_cast<Value>(22.941400559838115);
    const Value d35 = static_cast<Value>(-7.563225671873053);
};

#endif
