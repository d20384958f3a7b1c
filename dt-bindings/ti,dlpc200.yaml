# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/ti,dlpc200.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments DLPC200 micromirror controller

maintainers:
  - The dlpc project <dlpc@example.invalid>

description:
  The DLPC200 drives a DLP5500, an array of 1024x768 mirrors, from video or from
  stored patterns. This is its SPI slave port. TI's guide gives neither the SPI
  mode nor the bit order; "dlpctl find-link" tells which properties a board needs.
  The driver sends a packet as many small transfers, between which the chip must stay
  selected. So the host needs cs-gpios where its own chip select rises whenever it
  has nothing to send, as on DesignWare and i.MX hosts.

properties:
  compatible:
    const: ti,dlpc200

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 5000000

  spi-cpha: true
  spi-cpol: true

  ack-gpios:
    description:
      SLAVE_SPI_ACK, active while the chip is busy. The line's interrupt is used
      if it has one.
    maxItems: 1

  reset-gpios:
    description: Holds the chip in reset while active.
    maxItems: 1

  light-gpios:
    description:
      Active while the light may shine. It must switch all light, and needs a
      resistor that holds it inactive while nothing drives it. Its level is read
      back.
    maxItems: 1

  interlock-gpios:
    description:
      Active while light is allowed, as by a lid's switch. The briefest opening
      inhibits the light. It must have an interrupt, and needs a resistor that
      makes it inactive when the wire is cut. It is no substitute for an
      interlock in hardware.
    maxItems: 1

  trigger-in-gpios:
    description:
      An input of the host. Each edge to active is an event, and can start a
      step of a schedule. It must have an interrupt.
    maxItems: 1

  trigger-out-gpios:
    description:
      An output of the host, for a camera. It goes active as the light of each
      exposure begins, for 1 ms or half of the exposure if that is less.
    maxItems: 1

  vcc-supply:
    description: Powers the chip and its board.

  label:
    description: A name by which users can pick this controller.

  '#pwm-cells':
    const: 3

  ti,ack-per-packet:
    description:
      On this board the chip keeps up with a packet's data at the full clock
      rate, so ACK need not be checked before each byte as the guide demands.
    type: boolean

  ti,cs-per-byte:
    description: Chip select must rise after every byte.
    type: boolean

  ti,lsb-first:
    description:
      The chip takes and gives the lowest bit of a byte first. Unlike
      spi-lsb-first, this works on any SPI host, since the bits are reversed in
      software.
    type: boolean

  ti,ack-delay-us:
    description: How long ACK may take to rise after a byte.
    maximum: 1000
    default: 0

  ti,pixels-msb-first:
    description:
      The chip takes the leftmost of eight pixels in a byte's highest bit, not
      its lowest.
    type: boolean

required:
  - compatible
  - reg
  - ack-gpios

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      required:
        - ti,ack-per-packet
    then:
      properties:
        ti,cs-per-byte: false
  - if:
      required:
        - ti,lsb-first
    then:
      properties:
        spi-lsb-first: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        dlp@0 {
            compatible = "ti,dlpc200";
            reg = <0>;
            spi-max-frequency = <5000000>;
            label = "scanner";
            ack-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            light-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
            interlock-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>;
        };
    };
